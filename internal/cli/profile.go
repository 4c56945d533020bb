package cli

import (
	"errors"
	"os"
	"runtime/pprof"

	"github.com/spf13/cobra"
)

// profile holds the hidden flags that record profiles for `go tool pprof`.
type profile struct {
	cpuPath, memoryPath string
	cpu                 *os.File
}

func (p *profile) register(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.StringVar(&p.cpuPath, "cpuprofile", "", "write a CPU profile to `FILE`")
	flags.StringVar(&p.memoryPath, "memprofile", "", "write a profile of allocations to `FILE`")
	flags.Lookup("cpuprofile").Hidden, flags.Lookup("memprofile").Hidden = true, true
	root.PersistentPreRunE = func(*cobra.Command, []string) error { return p.start() }
}

func (p *profile) start() (err error) {
	if p.cpuPath == "" {
		return nil
	}
	if p.cpu, err = os.Create(p.cpuPath); err != nil {
		return err
	}
	return pprof.StartCPUProfile(p.cpu)
}

func (p *profile) stop() (err error) {
	if p.cpu != nil {
		pprof.StopCPUProfile()
		err = p.cpu.Close()
	}
	if p.memoryPath == "" {
		return err
	}
	file, failed := os.Create(p.memoryPath)
	if failed != nil {
		return errors.Join(err, failed)
	}
	return errors.Join(err, pprof.Lookup("allocs").WriteTo(file, 0), file.Close())
}
