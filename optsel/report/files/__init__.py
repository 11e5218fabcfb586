"""Saving: spreadsheets, JSON and sweep files, each written whole or not at all."""
