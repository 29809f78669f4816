"""Finding and reading frequency tables: values or classes, each with its count."""
