"""Bytes to text or rows: PDF, OCR, CSV, workbooks, JSON and XML. Knows no finance."""
