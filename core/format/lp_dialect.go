package format

import (
	"context"
	"errors"
	"strings"
	"unicode"
)

// lpDialect says where an LP file departs from the format's own rules for names
// and lines. The zero value is those rules, under which 3x is 3 times x.
type lpDialect struct {
	// joiners are the operators that are part of a name when no blank comes before them.
	joiners string
	// relationsJoin adds <, > and = to them.
	relationsJoin bool
	// digitNames makes a name of a word that starts with a digit and is no number.
	digitNames bool
	// numberNames makes a name of a number where a column must stand.
	numberNames bool
	// midLine lets a keyword open its section anywhere on a line.
	midLine bool
}

// dialectOf returns a writer's dialect. Gurobi and PuLP put blanks around every token, and write names unchanged.
func dialectOf(writer string) lpDialect {
	switch writer {
	case byGurobi:
		return lpDialect{joiners: `+-*^:>\`, digitNames: true}
	case byPuLP: // it replaces the signs in a name
		return lpDialect{joiners: `*^:\`, digitNames: true}
	default:
		return lpDialect{}
	}
}

func (d lpDialect) spaced() bool { return d.joiners != "" }

// readLP reads the file in its writer's dialect, and again in a wider one where an error points to that.
func readLP(ctx context.Context, source string, o Options) (*builder, error) {
	source = plainSigns.replace(source)
	writer := lpWriterOf(source)
	best := readLPAs(ctx, source, o, writer, dialectOf(writer))
	for r := best; r.suggested != r.lpDialect; {
		if r = readLPAs(ctx, source, o, writer, r.suggested); r.improvesOn(best) {
			best = r
		}
	}
	if fault, failed := errors.AsType[*Error](best.err); failed && fault.cause == nil && best.spaced() {
		fault.Message += "; " + writer + " writes any name as it is, so if a name is at fault, write the model as MPS"
	}
	if best.err != nil {
		return nil, best.err
	}
	return best.builder, nil
}

// suggestDialect widens the dialect so that it might accept the token that could not be read.
func (r *lpReader) suggestDialect() {
	atNumber, d := r.kind == tokenNumber, &r.suggested
	d.midLine = d.midLine || r.line == r.heading.line
	d.numberNames = d.numberNames || r.spaced() && (atNumber || r.heading.section == lpBounds)
	d.relationsJoin = d.relationsJoin || r.spaced() && !atNumber
	d.digitNames = d.digitNames || atNumber && r.nameLength(r.source[r.start():]) > len(r.text)
}

// improvesOn reports whether this reading got further than one that failed, without taking a term such as 2x for a name.
func (r *lpReader) improvesOn(other *lpReader) bool {
	fault, failed := errors.AsType[*Error](r.err)
	earlier, _ := errors.AsType[*Error](other.err)
	return (!r.readsTermAsName || r.digitNames == other.digitNames) && (!failed || fault.cause != nil || earlier != nil && fault.Line > earlier.Line)
}

// warnOfNames points out the names that the format's own rules would read as a sum, a term or a constant.
func (r *lpReader) warnOfNames() {
	for _, name := range r.columns.names {
		if r.model.Writer == byGurobi {
			r.warnOfSum(name)
		}
		_, length := scanNumber(name)
		if length == 0 {
			continue
		}
		rest := strings.TrimPrefix(name[length:], "*")
		isTerm := r.columns.find(rest) >= 0
		r.readsTermAsName = r.readsTermAsName || isTerm
		if rest == "" {
			r.warnings.add(0, "the number %s is read as a column's name where it stands alone; MPS leaves no doubt", name)
		} else if isTerm || !r.spaced() || r.model.Writer != byGurobi && unicode.IsLetter(rune(rest[0])) {
			r.warnings.add(0, "%s is read as one name, and not as %s times %s; MPS leaves no doubt", quote(name), name[:length], quote(rest))
		}
	}
}

func (r *lpReader) warnOfSum(name string) {
	if sign := strings.IndexAny(name, "+-"); sign > 0 && r.columns.find(name[:sign]) >= 0 && r.columns.find(name[sign+1:]) >= 0 {
		r.warnings.add(0, "%s is read as one name, since Gurobi puts blanks around a sign", quote(name))
	}
}

// numberAsName turns the token into a name, if it is a number and the dialect has such names.
func (r *lpReader) numberAsName() {
	if r.numberNames && r.kind == tokenNumber {
		r.kind = tokenName
	}
}

// atCoefficient reports whether a name or a number follows this number on its line.
func (r *lpReader) atCoefficient() bool {
	after := r.peek()
	return !after.first && (after.kind == tokenName || after.kind == tokenNumber)
}

// settleBoundedNumber decides whether the number that opens a bound is the column.
func (r *lpReader) settleBoundedNumber() {
	ahead := r.lpScanner
	ahead.next()
	relation := ahead.kind
	ahead.next()
	switch lone := ahead.peek().first; {
	case r.columns.find(r.text) < 0:
	case !relation.isRelation(), ahead.kind == tokenSign, lone && (relation != tokenAtMost || r.columns.find(ahead.text) < 0):
		r.numberAsName()
	case lone && r.model.Writer == byGurobi: // it never writes a lower bound alone on the left
		r.numberAsName()
	case lone && ahead.kind == tokenNumber:
		r.stop(errorAt(r.line, "either number in %s could be the column; write the model as MPS", quote(r.restOfLine())))
	}
}
