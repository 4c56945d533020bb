// Release builds the archives of infeas for Linux, macOS and Windows. Run it
// from the root of a clone:
//
//	go run ./internal/release -version 1.0.0
package main

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"infeas/internal/atomicfile"
)

const allTargets = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"

func main() {
	version := flag.String("version", "", "the release's name; by default, what git describe says")
	folder := flag.String("out", "dist", "the folder for the archives")
	targets := flag.String("targets", allTargets, "the systems to build for")
	flag.Parse()
	if err := release(*version, *folder, strings.Split(*targets, ",")); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(version, folder string, targets []string) (err error) {
	if version == "" {
		if version, err = output(nil, "git", "describe", "--tags", "--always", "--dirty"); err != nil {
			return fmt.Errorf("give -version, since git cannot name one: %w", err)
		}
	}
	if !regexp.MustCompile(`^[\w.+-]+$`).MatchString(version) {
		return fmt.Errorf("the version %q cannot be part of a file's name", version)
	}
	manual, err := readManual()
	if err != nil {
		return fmt.Errorf("run this from the root of the clone: %w", err)
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, target := range targets {
		name, archive, err := pack(version, target, manual)
		if err == nil {
			err = save(filepath.Join(folder, name), archive)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
	}
	return save(filepath.Join(folder, "SHA256SUMS"), sums.Bytes())
}

// pack builds the binary for one target and returns its archive.
func pack(version, target string, manual []file) (name string, archive []byte, err error) {
	system, processor, ok := strings.Cut(target, "/")
	if !ok {
		return "", nil, errors.New("expected a target such as linux/amd64")
	}
	environment := []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + processor}
	binary, err := build(version, environment)
	if err != nil {
		return "", nil, err
	}
	notices, err := licenceNotices(environment)
	if err != nil {
		return "", nil, err
	}
	program, extension, write := "infeas", ".tar.gz", writeTar
	if system == "windows" {
		program, extension, write = "infeas.exe", ".zip", writeZip
	}
	stem := strings.Join([]string{"infeas", version, system, processor}, "_")
	var packed bytes.Buffer
	err = write(&packed, stem, append([]file{{program, 0o755, binary}, {"THIRD-PARTY.txt", 0o644, notices}}, manual...))
	return stem + extension, packed.Bytes(), err
}

func build(version string, environment []string) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "infeas-release")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	path := filepath.Join(scratch, "infeas")
	if _, err := output(environment, "go", "build", "-trimpath", "-ldflags=-s -w -X infeas/internal/cli.release="+version, "-o", path, "."); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// licenceNotices gathers the licences of Go and of the modules in the binary, which ask to travel with it.
func licenceNotices(environment []string) ([]byte, error) {
	modules, err := output(environment, "go", "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", ".")
	if err != nil {
		return nil, err
	}
	goRoot, err := output(nil, "go", "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	var notices bytes.Buffer
	for _, line := range slices.Compact(slices.Sorted(strings.SplitSeq("Go "+goRoot+"\n"+modules, "\n"))) {
		module, folder, _ := strings.Cut(line, " ")
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		fmt.Fprintf(&notices, "==== %s ====\n\n", module)
		for _, entry := range entries {
			if name := strings.ToUpper(entry.Name()); !entry.IsDir() && (strings.HasPrefix(name, "LICEN") || strings.HasPrefix(name, "NOTICE")) {
				content, err := os.ReadFile(filepath.Join(folder, entry.Name()))
				if err != nil {
					return nil, err
				}
				notices.Write(append(content, '\n'))
			}
		}
	}
	return notices.Bytes(), nil
}

// readManual returns the README and all that is under docs.
func readManual() ([]file, error) {
	var files []file
	add := func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := os.ReadFile(path)
		files = append(files, file{path, 0o644, content})
		return err
	}
	err := cmp.Or(fs.WalkDir(os.DirFS("."), "README.md", add), fs.WalkDir(os.DirFS("."), "docs", add))
	return files, err
}

// output runs a program with more environment, and returns what it prints.
func output(environment []string, program string, args ...string) (string, error) {
	cmd := exec.Command(program, args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), environment...), os.Stderr
	printed, err := cmd.Output()
	return strings.TrimSpace(string(printed)), err
}

func save(path string, content []byte) error {
	err := atomicfile.WriteString(path, true, string(content))
	if err == nil {
		fmt.Println(path)
	}
	return err
}
