"""What only our own page asks for. The server keeps no file, so the page sends each again to have it back marked."""
