name: stanza  # Or stanza:FOLDER, for models already on disk.
