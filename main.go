// Infeas explains why an optimisation model is infeasible, and repairs it.
package main

import (
	"os"

	"infeas/internal/cli"
)

func main() {
	os.Exit(cli.Main())
}
