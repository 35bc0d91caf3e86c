ttyplc_folder(sequencer PUBLIC core)
