"""The one web page: every class, lecturer and room, with no server and no network."""
