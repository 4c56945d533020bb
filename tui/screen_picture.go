package tui

import (
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/views"
)

var pictureIdea = []string{
	"Each bound is a line, and allows only the side that its arrow points to. A model is feasible where all those sides overlap. In a conflict they nowhere do, and a repair pushes lines outward (dashed) until they share a point, ●.",
	"With more than two columns, this is a slice: all the others are held at ●. A slice may show less than the whole conflict. Where both columns are whole numbers, + marks the points that they can take.",
}

// pictureScreen draws the model in the plane of two columns. Its list starts
// with all members together, and goes on with each by itself.
type pictureScreen struct {
	base
	plane views.Plane
	// picked says that the user chose the plane, so it no longer follows the results.
	picked  bool
	camera  views.Camera
	members []model.Member
	built   *views.Facts
}

const (
	furthestZoom = 24
	panStep      = 0.4
)

func (p *pictureScreen) update(sc scene) {
	if p.scene = sc; p.built == p.facts || len(p.facts.Work.Original().Columns) == 0 {
		return
	}
	if p.built = p.facts; !p.picked {
		p.plane = p.firstPlane()
	}
	rows := slices.Clone(p.catalogue.rowsOf[p.plane.X])
	if p.plane.Y >= 0 {
		rows = append(rows, p.catalogue.rowsOf[p.plane.Y]...)
	}
	slices.Sort(rows)
	p.members = views.PictureMembers(p.facts, p.plane, slices.Compact(rows))
	p.resize(len(p.members) + 1)
}

// firstPlane picks two columns of a row of the conflict, preferring one that the repair moves.
func (p *pictureScreen) firstPlane() views.Plane {
	m := p.facts.Work.Original()
	if len(m.Columns) <= 2 {
		return views.Plane{X: 0, Y: 2*len(m.Columns) - 3}
	}
	var columns []int
	if finding := p.analysis.Finding(); finding != nil {
		moved := lists.Keep(finding.Members, func(k model.Member) bool {
			_, moves := p.facts.Moves[k]
			return moves && k.Kind == model.KindRow
		})
		first := finding.Members[:min(len(finding.Members), longConflict)]
		columns = lists.Flat(append(moved, first...), func(k model.Member) []int { return member.Columns(m, k) })
	}
	columns = lists.Distinct(append(columns, 0, 1))
	return views.Plane{X: columns[0], Y: columns[1]}
}

func (p *pictureScreen) selection() selection { return selectAt(p.members, p.Cursor-1) }

func (p *pictureScreen) zoom(by int) {
	p.camera.Zoom = max(-furthestZoom, min(p.camera.Zoom+by, furthestZoom))
}

func (p *pictureScreen) pan(right, up float64) {
	p.camera.Right += right * panStep * p.camera.Scale()
	p.camera.Up += up * panStep * p.camera.Scale()
}

// The axes, as the question for a column names them.
const across, upwards = "across", "upwards"

// setAxis lays a column along one axis. Picking the other axis's column swaps the two.
func (p *pictureScreen) setAxis(direction string, column int) {
	axis, other := &p.plane.X, &p.plane.Y
	if direction == upwards {
		axis, other = other, axis
	}
	if column == *other {
		*other = *axis
	}
	*axis, p.picked, p.built, p.camera, p.cursor = column, true, nil, views.Camera{}, cursor{}
}

// pickAxis asks for the column along one axis, and offers those in trouble first.
func pickAxis(direction string) func(focus) {
	return func(f focus) {
		marked := func(j int) bool { return f.facts.Marks.Of(model.ColumnMember(j, model.Lower))&^views.Movable != 0 }
		f.chooseColumn("Which column runs "+direction+"?", lists.First(lists.Places(len(f.work.Original().Columns)), marked), func(column int) { f.picture.setAxis(direction, column) })
	}
}

// drawing returns the picture with the selection's side shaded, if it is one member.
func (p *pictureScreen) drawing(chosen selection) views.Picture {
	picture := views.Picture{Facts: p.facts, Plane: p.plane, Members: p.members, Camera: p.camera}
	if a := p.analysis; !a.Outdated && len(a.Model.Columns) == 2 {
		picture.Relaxed = a.Relaxed()
	}
	if chosen.single() {
		if members := chosen.members(p.facts.Work); len(members) == 1 && p.facts.Work.Model().Has(members[0]) && slices.Contains(p.members, members[0]) {
			picture.Chosen = &members[0]
		}
	}
	return picture
}

func (p *pictureScreen) view(size views.Size) []views.Line {
	if len(p.facts.Work.Original().Columns) == 0 {
		return views.Message(size, "The model has no column, so there is nothing to draw.")
	}
	return p.drawing(p.selection()).Screen(p.List, size)
}
