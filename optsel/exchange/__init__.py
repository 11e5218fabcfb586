"""Other programs' models, as studies."""
