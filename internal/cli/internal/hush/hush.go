// Package hush keeps Bubble Tea from questioning the terminal at start-up.
//
// Version 1 of Bubble Tea asks for the background colour while it initialises,
// whatever the command. That swallows typed-ahead keys, and waits five seconds
// on a terminal that does not answer. It asks nothing of a dumb terminal, so
// this package calls the terminal dumb until [End].
//
// Go initialises packages in the order of their paths, as far as their imports
// allow. By importing only syscall, this one comes before os, which Bubble Tea needs.
package hush

import "syscall"

const variable = "TERM"

var terminal, named = syscall.Getenv(variable)

func init() { _ = syscall.Setenv(variable, "dumb") }

// End gives the terminal its own name back.
func End() {
	if named {
		_ = syscall.Setenv(variable, terminal)
	} else {
		_ = syscall.Unsetenv(variable)
	}
}
