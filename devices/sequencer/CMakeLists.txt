ttyplc_folder(sequencer PUBLIC api)
