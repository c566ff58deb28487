"""What is known of single words: which exist, their forms, their capitals and their two spellings."""
