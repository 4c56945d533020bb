package explain_test

import (
	"fmt"
	"strings"
	"testing"

	"infeas/core/diagnose"
	"infeas/core/explain"
)

func TestAShortageSaysWhatIsShortByWhatShareWhereAndWhen(t *testing.T) {
	// plan has two mills that make 50 and 30 a week for one town, unless it is told otherwise.
	plan := func(other map[string]int) string {
		var body strings.Builder
		row := func(name, algebra string, usual int) {
			if value, found := other[name]; found {
				usual = value
			}
			fmt.Fprintf(&body, "%s: %s %d;", name, algebra, usual)
		}
		for week := 1; week <= 10; week++ {
			row(fmt.Sprintf("demand[%d]", week), fmt.Sprintf("2 make[east,%d] + 2 make[west,%[1]d] >=", week), 100)
			row(fmt.Sprintf("mill[east,%d]", week), fmt.Sprintf("make[east,%d] <=", week), 50)
			row(fmt.Sprintf("mill[west,%d]", week), fmt.Sprintf("make[west,%d] <=", week), 30)
		}
		return body.String()
	}
	for body, want := range map[string]string{
		plan(map[string]int{"demand[4]": 200}): "Of what demand[4] needs, at least 20% cannot be met within mill. " +
			"It would be enough to lower demand[4] by 20%, from 200 to 160.",
		plan(map[string]int{"mill[east,6]": 0, "mill[east,7]": 0, "demand[7]": 120}): "Of what demand (at 6..7) needs, at least 40% to 50% cannot be met within mill (west), " +
			"while mill[east,6..7] is 0. The repair moves mill",
		"need: x + y >= 3; shut: x + y <= 0":                                          "Of what need needs, nothing can be met.",
		"need: x + y >= 3; budget: 10 x + 10 y <= 28":                                 "It would be enough to lower need by 6.7%, from 3 to 2.8.",
		"crew: 2 x + 2 y >= 5; hours: 10 x + 10 y <= 27; spare: z <= 1; general; x y": "It would be enough to raise hours by 11%, from 27 to 30.",
	} {
		d := *diagnose.Run(t.Context(), rows(t, body), diagnose.Options{}, 5)
		d.Causes, d.NoSlip = nil, true
		if first := explain.NewReport(&d, explain.Options{}).Outline(7)[0]; first.Label != "Shortage" || !strings.Contains(first.Prose, want) {
			t.Errorf("got  %s\nwant %s", first.Prose, want)
		}
	}
}
