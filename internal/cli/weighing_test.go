package cli_test

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// inScratch moves to an empty folder with copies of some files of testdata/weighing.
func inScratch(t *testing.T, names ...string) {
	folder := t.TempDir()
	for _, name := range names {
		writeFile(t, filepath.Join(folder, name), readFile(t, filepath.Join("testdata/weighing", name)))
	}
	t.Chdir(folder)
}

func TestASavedRuleProtectsNextWeeksRows(t *testing.T) {
	inScratch(t, "plan.lp", "plan-next.lp")
	run(t, "relax plan-next.lp --full --weight=row:*=1000 --weight=col:*=never --weight=balance(*,13)=1").says("balance(pump,13)")
	run(t, "relax plan.lp --weight=row:*=1000 --weight=col:*=never --weight=balance*=never --weight=*,1)=*2 --save-workspace=plan.infeas.json").exits(0)
	run(t, "relax plan-next.lp").says("--workspace=plan.infeas.json uses it")
	next := run(t, "relax plan-next.lp --workspace=plan.infeas.json --full").exits(0).
		says("balance*: weight never 144", `matching nothing in this model: the rule "*,1): weight *2"`)
	if strings.Contains(next.out, "balance(") {
		t.Errorf("a balance has moved:\n%s", next.out)
	}
	run(t, "weights plan-next.lp --workspace=plan.infeas.json --full").says(`"row:balance(bolt,13)",never,never`)
	if table := run(t, "weights plan-next.lp --workspace=plan.infeas.json").out; strings.Count(table, "\n") != 5 {
		t.Errorf("the table is not just the rules:\n%s", table)
	}
}

func TestRepairsArePinnedComparedAndRestored(t *testing.T) {
	inScratch(t, "shares.lp")
	const saving = "relax shares.lp --workspace=w.json --save-workspace=w.json --force "
	run(t, "relax shares.lp --weight=line*=never --weight=col:*=never --scale=relative --fair --objective=then --save-workspace=w.json --pin=even").exits(0)
	run(t, saving+"--metric=sum --objective=ignore --priority=order_bolts=1 --pin=bolts").exits(0).says("By priority", "1 0.12", "0 1.1")
	run(t, "relax shares.lp --workspace=w.json --scenario=even --compare").says("even bolts now", "objective 133 ~133 133", "worst -20% -100% -20%")
	run(t, "relax shares.lp --workspace=w.json --compare --json").has("summary.repairs.length", 3).
		has("summary.repairs.0.objective_optimised", true).has("summary.repairs.1.objective_optimised", false).has("summary.families.0.moves.0.total", 27)
	run(t, "relax shares.lp --priority=order_pumps=1 --metric=sum --workspace=w.json --scenario=even --json").has("repair.point.pumps", 10)
	run(t, saving+"--unpin=even --compare --json").has("summary.repairs.length", 2)
	run(t, "relax shares.lp --workspace=w.json --scenario=even").exits(2).says(`no repair is pinned as "even"; the scenarios are bolts`)
	run(t, "relax shares.lp --pin=a").exits(2).says("--pin needs --save-workspace")
	run(t, "relax shares.lp --fair --metric=sum").exits(2).says("fairness needs --metric=max")
}

func TestAGroupIsProtectedAndIsAUnitOfAConflict(t *testing.T) {
	inScratch(t, "shares.lp")
	const group = " --group=plant=line_1 --group=plant=col:*"
	run(t, "relax shares.lp --off=line_2 --weight=group:plant=never --weight=order*=9 --json"+group).has("repair.value", 9*22)
	run(t, "iis shares.lp --off=line_2 --by-family --json"+group).has("families.length", 2).says(`"plant"`)
	run(t, "relax shares.lp --weight=plant=never"+group).exits(2).says("the group is group:plant")
}

func TestAnAlternativeMovesOtherFamilies(t *testing.T) {
	inScratch(t, "plan.lp", "rules.csv")
	r := run(t, "relax plan.lp --weights=rules.csv --alternatives=1 --json")
	families := func(path string) map[string]bool {
		moved := map[string]bool{}
		for _, move := range r.at(path).([]any) {
			family, _, _ := strings.Cut(move.(map[string]any)["name"].(string), "(")
			moved[family] = true
		}
		return moved
	}
	second := families("alternatives.0.violations")
	for family := range families("repair.violations") {
		if !second[family] {
			return
		}
	}
	t.Errorf("the alternative moves every family that the repair does: %v", second)
}

func TestAnotherSolverHoldsEachLevelAndNoMore(t *testing.T) {
	if _, err := exec.LookPath("highs"); err != nil {
		t.Skip("highs is not installed")
	}
	inScratch(t, "plan.lp", "priorities.csv")
	run(t, "relax plan.lp --weights=priorities.csv --solver=highs").exits(0).says("proven best", "1 33273.2 0 23380.")
}
