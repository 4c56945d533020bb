// Package python holds the Python package that records a script's models. The binary
// carries the part of it that infeas run needs, so that nothing has to be installed.
package python

import "embed"

// Files holds sitecustomize.py and the package infeas. An embedded folder leaves out names that start
// with _, so there is no __pycache__, and no __init__.py to load what only a notebook needs.
//
//go:embed sitecustomize.py infeas
var Files embed.FS
