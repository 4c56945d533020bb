package format

import "strings"

func (r *lpReader) readObjective(isFirst bool) {
	if !isFirst {
		r.stop(errorAt(r.heading.line, "expected one objective, at the start of the file, found %s", quote(r.heading.text)))
		return
	}
	r.model.Maximize = r.heading.section == lpMaximize
	several := strings.HasPrefix(strings.ToLower(r.restOfLine()), "multi-objective")
	if several {
		r.skipLine()
	}
	var objectives []rankedObjective
	for r.skipStarredLines(); !r.atHeading(); r.skipStarredLines() {
		if objectives != nil && (!several || !r.atLabel()) {
			r.expected("+, - or Subject To")
		}
		objectives = append(objectives, r.readOneObjective(several))
	}
	r.blendObjectives(objectives)
}

// readOneObjective reads "[name:] [Priority=2 Weight=1 …] [sum]".
func (r *lpReader) readOneObjective(several bool) rankedObjective {
	line := r.line
	name, _ := r.label()
	o := rankedObjective{name: strings.Clone(name), weight: 1}
	for several && r.kind == tokenName && r.peek().kind == tokenEquals {
		key := strings.ToLower(r.text)
		r.next()
		r.next()
		switch value := r.bound(); key {
		case "priority":
			o.priority = value
		case "weight":
			o.weight = value
		}
	}
	r.sum, r.owner = expression{}, name
	if name == "" {
		r.owner = "the objective"
	}
	if !r.atHeading() && r.kind != tokenOther && (!several || !r.atLabel()) {
		r.readSum()
	}
	r.warnOfSharedName(line, r.sum.terms)
	o.expression, r.sum = r.sum, expression{}
	return o
}
