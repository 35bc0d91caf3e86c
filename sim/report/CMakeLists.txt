ttyplc_folder(report PUBLIC play PRIVATE ${xml_library})
