package views

import "github.com/charmbracelet/x/ansi"

// canvas is a grid of cells, each of which holds 2 × 4 braille dots or a glyph.
type canvas struct {
	Size
	cells []cell
}

type cell struct {
	dots  uint8
	glyph string
	role  Role
	// layer decides whose dots and colour a cell shows where drawings meet.
	layer layer
	// covered marks the cells under the rest of a label.
	covered bool
}

type layer uint8

const (
	shading layer = iota + 1
	ordinary
	highlighted
	chosen
	lettering
)

// brailleBits gives the bit of each dot of a cell, by row and column.
var brailleBits = [4][2]uint8{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}

func newCanvas(size Size) *canvas {
	return &canvas{Size: size, cells: make([]cell, size.Width*size.Height)}
}

// at returns a cell, or nil outside the canvas.
func (c *canvas) at(x, y int) *cell {
	if x < 0 || y < 0 || x >= c.Width || y >= c.Height {
		return nil
	}
	return &c.cells[y*c.Width+x]
}

// dot sets one dot, counted from the top left. A line replaces shading, so that it stays sharp.
func (c *canvas) dot(x, y int, role Role, on layer) {
	target := c.at(x>>1, y>>2)
	if target == nil || (on == shading && target.layer > shading) {
		return
	}
	if target.layer == shading && on > shading {
		target.dots = 0
	}
	target.dots |= brailleBits[y&3][x&1]
	if on >= target.layer {
		target.role, target.layer = role, on
	}
}

// free reports whether so many cells from x on hold nothing above the layer.
func (c *canvas) free(x, y, width int, above layer) bool {
	for i := range width {
		if target := c.at(x+i, y); target == nil || target.layer > above {
			return false
		}
	}
	return true
}

// write puts printable text on the canvas, if it fits and covers no other text.
func (c *canvas) write(x, y int, role Role, label string) {
	width := ansi.StringWidth(label)
	if !c.free(x, y, width, chosen) {
		return
	}
	for i := range width {
		*c.at(x+i, y) = cell{glyph: label, role: role, layer: lettering, covered: i > 0}
	}
}

// line returns row y of the canvas.
func (c *canvas) line(y int) Line {
	var line Line
	run, role := []byte(nil), Plain
	for x := range c.Width {
		here := c.at(x, y)
		glyph := here.glyph
		switch {
		case here.covered:
			continue
		case glyph == "" && here.dots == 0:
			run = append(run, ' ')
			continue
		case glyph == "":
			glyph = string(rune(0x2800 + int(here.dots)))
		}
		if here.role != role {
			line, run, role = line.add(role, string(run)), run[:0], here.role
		}
		run = append(run, glyph...)
	}
	return line.add(role, string(run))
}
