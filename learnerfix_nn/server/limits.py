"""What one request may ask, and how much may wait. Past a limit, the refusal is quick."""

REQUEST_CHARACTERS = 100_000
REQUEST_TEXTS = 1000
REQUEST_SECONDS = 600  # Waiting included.
BODY_BYTES = 2_000_000
FILE_BYTES = 20_000_000
FILE_BODY_BYTES = FILE_BYTES * 4 // 3 + BODY_BYTES  # A file travels in Base64.

WAITING_REQUESTS = 200
WAITING_CHARACTERS = 400_000
WAITING_FILE_BYTES = 10 * FILE_BYTES
