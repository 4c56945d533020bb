package tui

import "infeas/views"

// cursor is a place in a list whose length changes as results come and go.
type cursor struct {
	views.List
	// wanted is where the user put the cursor. It returns there if the list shrinks and grows again.
	wanted int
	// page is the number of places that were in sight.
	page int
}

func (c *cursor) position() *cursor { return c }

func (c *cursor) resize(count int) {
	c.Count, c.Cursor = count, max(0, min(c.wanted, count-1))
}

func (c *cursor) moveTo(place int) {
	c.Cursor = max(0, min(place, c.Count-1))
	c.wanted = c.Cursor
}

func (c *cursor) moveBy(places int) { c.moveTo(c.Cursor + places) }

func (c *cursor) moveToEnd() { c.moveTo(c.Count) }

// moves returns the actions that move the cursor.
func (c *cursor) moves() []action {
	return []action{
		on("j down", func() { c.moveBy(1) }).meaning("down, as does ↓"),
		on("k up", func() { c.moveBy(-1) }).meaning("up, as does ↑"),
		on("g home", func() { c.moveTo(0) }).meaning("first"),
		on("G end", c.moveToEnd).meaning("last"),
		on("pgdown ctrl+f ctrl+d", func() { c.moveBy(max(1, c.page-1)) }).meaning("a page down"),
		on("pgup ctrl+b ctrl+u", func() { c.moveBy(-max(1, c.page-1)) }).meaning("a page up"),
	}
}
