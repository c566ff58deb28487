"""Why an edit is right, chapter by chapter. Each reason gives a note only if the sentence shows that it is true."""
