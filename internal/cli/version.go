package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
)

// release is set by the linker in a release archive.
var release string

// version names the release, or else the commit that the binary was built from.
func version() string {
	name := release
	if info, ok := debug.ReadBuildInfo(); ok && name == "" {
		name = info.Main.Version
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" && name == "(devel)" {
				name = fmt.Sprintf("(devel %.12s)", setting.Value)
			}
		}
	}
	// Pyomo takes a solver whose version has no number for one that is not there.
	if !strings.Contains(name, ".") {
		name = "0.0.0 " + name
	}
	return fmt.Sprintf("%s %s/%s", name, runtime.GOOS, runtime.GOARCH)
}
