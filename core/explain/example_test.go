package explain_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"infeas/core/explain"
	"infeas/core/format"
)

func Example() {
	const file = `Minimize
Subject To
 packing: 0.1 x1 + 0.25 x2 <= 135
Bounds
 x1 >= 0
 x2 >= 650
End`
	m, _, err := format.Read(context.Background(), strings.NewReader(file), "workshop.lp", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	report := explain.Analyse(context.Background(), m, explain.Options{})
	for _, sentence := range report.Findings[0].Sentences {
		fmt.Println(sentence)
	}
	// Output:
	// packing requires 0.1 x1 + 0.25 x2 to be at most 135.
	// But x2 ≥ 650 and x1 ≥ 0 force it to at least 162.5: over by 27.5.
}

func ExampleSplitName() {
	fmt.Println(explain.SplitName("c_e_balance(bus3_115)_"))
	// Output: balance [bus3 115]
}
