ttyplc_folder(catalogue PUBLIC core PRIVATE cutter gauge lift melsec omron parts sequencer)
