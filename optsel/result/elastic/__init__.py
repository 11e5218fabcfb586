"""What the elastic analysis adds to a result. It is imported only with `analysis: elastic`."""
