package views

import (
	"strings"

	"github.com/charmbracelet/lipgloss"
)

// Role says what a piece of text is for. The theme decides how that looks.
type Role uint8

// The roles. None is ever the only signal: a glyph or a word goes with each.
const (
	Plain Role = iota
	Strong
	Faint
	Border
	// Accent marks the cursor, keys and the user's own edits.
	Accent
	Good
	Bad
	// Moved marks what a repair moves, and warnings.
	Moved
	// Clash marks the members of a conflict.
	Clash
	roleCount
)

// Theme holds the escape sequences of each role, off and on the cursor's line.
type Theme struct {
	styles [roleCount][2]struct{ before, after string }
}

// NewTheme makes the theme for a terminal. The colours are middle tones, which
// stay legible even where the terminal does not tell whether it is dark.
func NewTheme(terminal *lipgloss.Renderer) *Theme {
	colour := func(light, dark string) lipgloss.TerminalColor {
		return lipgloss.AdaptiveColor{Light: light, Dark: dark}
	}
	base := terminal.NewStyle()
	styles := [roleCount]lipgloss.Style{
		Plain:  base,
		Strong: base.Bold(true),
		Faint:  base.Foreground(colour("242", "245")),
		Border: base.Foreground(colour("249", "240")),
		Accent: base.Foreground(colour("25", "39")).Bold(true),
		Good:   base.Foreground(colour("28", "71")).Bold(true),
		Bad:    base.Foreground(colour("160", "203")).Bold(true),
		Moved:  base.Foreground(colour("130", "214")),
		Clash:  base.Foreground(colour("127", "176")),
	}
	theme := &Theme{}
	for role, style := range styles {
		lit := style.Background(colour("254", "236"))
		if Role(role) <= Strong {
			lit = lit.Foreground(colour("16", "231"))
		}
		for state, s := range []lipgloss.Style{style, lit} {
			codes := &theme.styles[role][state]
			codes.before, codes.after, _ = strings.Cut(s.Render("|"), "|")
		}
	}
	return theme
}

// Render styles the lines, after clipping them to the size.
func (t *Theme) Render(lines []Line, size Size) string {
	var b strings.Builder
	for i, line := range lines[:min(len(lines), max(0, size.Height))] {
		if i > 0 {
			b.WriteByte('\n')
		}
		for _, s := range line.clip(size.Width).spans {
			if s.text == "" {
				continue
			}
			codes := t.styles[s.role][0]
			if s.lit {
				codes = t.styles[s.role][1]
			}
			b.WriteString(codes.before)
			b.WriteString(s.text)
			b.WriteString(codes.after)
		}
	}
	return b.String()
}
