ttyplc_folder(catalogue PUBLIC api PRIVATE cutter gauge lift melsec omron parts sequencer)
