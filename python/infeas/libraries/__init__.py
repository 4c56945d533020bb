"""One module for each library: `install` hooks it, and `read` turns its model into ours."""
