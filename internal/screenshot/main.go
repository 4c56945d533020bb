// Command screenshot draws the explorer's screen on a sample as an SVG picture.
// With no flags it writes the one in the README:
//
//	go run ./internal/screenshot
//
// Any arguments are keys to press first.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"strings"

	"infeas/core/format"
	"infeas/core/workspace"
	"infeas/internal/atomicfile"
	samples "infeas/sample-models"
	"infeas/tui"
	"infeas/views"
)

func main() {
	sample := flag.String("sample", "heating", "the sample to open")
	width := flag.Int("width", 104, "the terminal's width")
	height := flag.Int("height", 40, "the terminal's height")
	path := flag.String("o", "docs/explorer.svg", "the file to write")
	flag.Parse()
	picture, err := draw(context.Background(), *sample, views.Size{Width: *width, Height: *height}, flag.Args())
	if err == nil {
		err = atomicfile.WriteString(*path, true, picture)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "screenshot:", err)
		os.Exit(1)
	}
}

func draw(ctx context.Context, sample string, size views.Size, keys []string) (string, error) {
	frame, err := tui.Capture(ctx, tui.Config{Source: samples.Prefix + sample, Load: loadSample}, size, keys...)
	if err != nil {
		return "", err
	}
	return svg(frame, size), nil
}

func loadSample(ctx context.Context, source string) (tui.Loaded, error) {
	content, err := samples.Open(strings.TrimPrefix(source, samples.Prefix))
	if err != nil {
		return tui.Loaded{}, err
	}
	m, _, err := format.Read(ctx, content, source, format.Options{})
	if err != nil {
		return tui.Loaded{}, err
	}
	return tui.Loaded{Work: workspace.New(m)}, nil
}
