package cli_test

import (
	"fmt"
	"strings"
	"testing"
)

const clash = "Minimize\n obj: 4 x\nSubject To\n demand: x >= 10\n supply: x <= 7\nEnd\n"

// chain is a conflict of n+1 rows: each stock is at least one more than the last.
func chain(n int) string {
	var lp strings.Builder
	lp.WriteString("Minimize\n obj: stock(0)\nSubject To\n")
	for i := range n {
		fmt.Fprintf(&lp, " grow(%d): stock(%d) - stock(%d) >= 1\n", i, i+1, i)
	}
	fmt.Fprintf(&lp, " room: stock(%d) - stock(0) <= 5\nBounds\n", n)
	for i := range n + 1 {
		fmt.Fprintf(&lp, " stock(%d) free\n", i)
	}
	return lp.String() + "End\n"
}

func TestTextReportsGiveTheAnswerInWords(t *testing.T) {
	for line, phrases := range map[string][]string{
		"farkas sample:workshop --exact --off=cutting": {"✗ Infeasible", "-1 × packing 0.1 x1 + 0.25 x2 ≤ 135", "1/4 ×", "0 ≥ 27.5", "proved exactly"},
		"iis sample:workshop --exact":                  {"4 rows, 2 columns", "proved exactly", "x2 ≥ 650"},
		"relax sample:workshop":                        {"sum = 42.5", "proven cheapest", "packing ≤ 135 → 157.5 +22.5", "x2 ≥ 650 → 630 -20"},
		"relax sample:workshop --objective=then":       {"objective is then"},
		"relax sample:garden":                          {"✓ Feasible", "Nothing needs to move"},
		"solve sample:garden":                          {"✓ Optimal"},
		"check sample:workshop --set=x2=540":           {"with what-if edits", "✓ Feasible"},
		"explain sample:workshop":                      {"packing", "42.5"},
		"explain sample:workshop --markdown":           {"# ", "packing"},
		"sample:workshop":                              {"packing", "42.5"},
		"iis sample:three-errors --disjoint":           {"Conflict 3:", "Found 3 conflicts. The rest of the model is feasible."},
		"weights sample:workshop --weight=x2=never":    {"name,lower,upper row:cutting,,1", "col:x2,never,"},
		"samples":                     {"sample:workshop"},
		"samples workshop":            {"packing:"},
		"--version":                   {"infeas "},
		"relax --help":                {"Examples:", "--weight=SELECTOR=W the cost"},
		"completion bash":             {"__start_infeas"},
		"__complete relax --metric s": {"sum", "squared"},
		"__complete check sample:w":   {"sample:workshop"},
	} {
		run(t, line).exits(0).says(phrases...)
	}
}

func TestEveryAnalysisSharesOneEnvelope(t *testing.T) {
	for _, command := range []string{"check", "explain", "farkas", "iis", "relax", "solve"} {
		pipe(t, clash, command+" - --json").has("version", 1).has("model.rows", 2).has("model.columns", 1).
			has("status", "infeasible").has("borderline", false).has("stopped", false).has("warnings.length", 0)
		run(t, command+" testdata/cases/borderline.lp --json").has("status", "infeasible").has("borderline", true)
	}
}

func TestALaterFlagWinsWhicheverFlagItIs(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "w.csv", "name,weight\ndemand,5\nsupply,2\n")
	pipe(t, clash, "relax - --json --weight=supply=9 --weights=w.csv").has("repair.value", 6)
	pipe(t, clash, "relax - --json --weights=w.csv --weight=supply=9").has("repair.value", 15)
	pipe(t, clash, "check - --off=supply --set=supply=8").exits(1)
	pipe(t, clash, "check - --set=supply=8 --off=supply").exits(0)
	pipe(t, clash, "check - --term=supply|*=*0.1").exits(0)
	pipe(t, clash, "check - --term=supply|*=*0.1 --term=supply|*=1").exits(1)
}

func TestAWhatIfWithoutASideMeansTheBoundThatThereIs(t *testing.T) {
	const lp = "Minimize\n obj: x\nSubject To\n fix: x + y = 3\nBounds\n 1 <= y <= 2\nEnd\n"
	pipe(t, lp, "solve - --json --set=fix=7").has("objective", 5)
	pipe(t, lp, "solve - --json --set=x=1.5").has("objective", 1.5)
	pipe(t, lp, "solve - --set=y=3").exits(2).says("add @lower or @upper")
	pipe(t, lp, "solve - --set=x=1e30").exits(2).says(`lower bound of "x" cannot be ∞`)
	pipe(t, lp, "solve - --json --set=y@upper=inf").has("objective", 0)
}

func TestPresetsDefinitionsAndAlternatives(t *testing.T) {
	run(t, "relax sample:workshop --json --preset=protect-bounds").has("repair.value", 47.5)
	pipe(t, clash, "relax - --json --weight=demand=2 --alternatives=1").
		has("repair.violations", "row supply upper").has("alternatives.0.violations", "row demand lower").has("alternatives.0.value", 6)
	const lp = "Minimize\n obj: x\nSubject To\n sum(1): total(1) - x = 0\nBounds\n x >= 5\n total(1) <= 3\nEnd\n"
	pipe(t, lp, "relax - --json --preset=protect-bounds --define=sum*=total*").has("repair.violations.0.defines", "total(1)")
	pipe(t, lp, "relax - --define=sum*=*").exits(2).says("can define only one")
}

func TestCapsThatRuleOutARepairAreShownAtTheirLimits(t *testing.T) {
	pipe(t, clash, "relax - --json --cap=row:*=1").exits(1).has("repair", nil).
		has("conflicts.0.members.0.bound", 9).has("conflicts.0.members.1.bound", 8).has("conflicts.0.gap", 1)
}

func TestRemediesSayHowFarEachMemberMustMove(t *testing.T) {
	pipe(t, clash, "iis - --remedies --json").exits(0).
		has("conflicts.0.members.0.ends_at", 7).has("conflicts.0.members.1.cures", true).has("conflicts.0.members.1.cures_at", 10)
	pipe(t, clash, "iis - --remedies").says("supply ≤ 7 → 10 → 10")
}

func TestAHugeConflictStaysShort(t *testing.T) {
	for _, command := range []string{"iis -", "farkas -", "relax - --metric=max", "solve - --off=room --set=stock(0)@lower=1"} {
		if r := pipe(t, chain(300), command).exits(0); strings.Count(r.out, "\n") > 30 {
			t.Errorf("%s prints\n%s", command, r.out)
		}
		if r := pipe(t, chain(300), command+" --full"); strings.Count(r.out, "\n") < 300 {
			t.Errorf("%s --full prints only\n%s", command, r.out)
		}
	}
	pipe(t, chain(300), "iis - --by-family --json").exits(0).has("families", "grow; room").has("families_irreducible", true)
}

func TestALimitOnConflictsLeavesTheListIncomplete(t *testing.T) {
	run(t, "iis testdata/cases/two-conflicts.lp --all --limit=1 --json").exits(3).has("conflicts.length", 1).has("complete", false)
	run(t, "iis sample:garden --all --json").exits(1).has("conflicts.length", 0)
}

func TestIntegerInfeasibilityShowsTheFractionalPoint(t *testing.T) {
	run(t, "farkas testdata/cases/odd-cycle.lp").exits(1).says("only through its integer columns", "at 0.5")
	if point := run(t, "farkas testdata/cases/odd-cycle.lp --json").has("certificate", nil).at("relaxed_point"); !strings.Contains(fmt.Sprint(point), ":0.5") {
		t.Errorf("the relaxed point is %v", point)
	}
}

func TestATangentNamesTheBoundThatItReliesOn(t *testing.T) {
	run(t, "farkas testdata/cases/cone.lp").exits(0).says("tangent of cone", "rely on t ≥ 0")
	run(t, "farkas testdata/cases/cone.lp --json").has("certificate.members.0.tangent.relies_on", "column t lower")
	run(t, "farkas testdata/cases/cone.lp --exact").exits(3).says("exact")
}

func TestTheMPECHeuristicRunsAloneAndShowsItsRounds(t *testing.T) {
	const lp = "Maximize\n obj: 5 a + 4 b + 3 c\nSubject To\n sack: 4 a + 3 b + 3 c <= 8\nBinaries\n a b c\nEnd\n"
	pipe(t, lp, "solve - --heuristic=mpec --theta=0.2 --json").exits(0).has("rounds.0.theta", 0.2).has("objective", 9)
	pipe(t, lp, "solve - --heuristic=mpec --show-rounds").says("regularise 0.125")
}

func TestADefaultIntegerBoundInAConflictIsPointedOut(t *testing.T) {
	const mps = "NAME t\nROWS\n N obj\n G need\nCOLUMNS\n M 'MARKER' 'INTORG'\n trucks need 1\n M 'MARKER' 'INTEND'\nRHS\n R need 3\nENDATA\n"
	for _, command := range []string{"check", "explain", "farkas", "iis"} {
		pipe(t, mps, command+" - --json").has("warnings.length", 1).says("trucks", "--unbounded-integers")
	}
	pipe(t, mps, "check - --unbounded-integers").exits(0)
}

func TestBadUsageSaysWhatWasExpected(t *testing.T) {
	for line, phrase := range map[string]string{
		"":                     "MODEL is missing",
		"chek plan.lp":         "did you mean check?",
		"check":                "MODEL is missing",
		"check a.lp b.lp":      `unexpected argument "b.lp"`,
		"check missing.lp":     "missing.lp",
		"check workshop":       "sample:workshop",
		"check sample:nothing": "the samples are workshop",
		"check sample:workshop --time-limit=soon": "expected a time",
		"check sample:workshop --tolerance=NaN":   "expected a number above 0",
		"check sample:workshop --max-size=20":     "--max-size raises the limit",
		"check sample:workshop --max-size=2X":     "expected a size",
		"check sample:workshop --weight=x2":       "then = and a value",
		"check sample:workshop --weight=x2=heavy": "or never",
		"check sample:workshop --cap=x2=-1":       "0 or more",
		"check sample:workshop --workspace=none":  "none: ",
		"relax sample:workshop --metric=cubed":    "squared",
		"relax sample:workshop -o out.txt":        ".mps",
		"iis sample:workshop --all --disjoint":    "do not go together",
		"iis sample:workshop --limit=3":           "--limit needs --all",
		"solve sample:workshop --heuristic=guess": "expected mpec",
	} {
		if r := run(t, line).exits(2).says(phrase); r.out != "" {
			t.Errorf("%s printed a result: %s", line, r.out)
		}
	}
}
