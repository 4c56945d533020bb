package format_test

import (
	"context"
	"log"
	"os"
	"strings"

	"infeas/core/format"
)

// Convert a model from MPS to LP.
func Example() {
	const file = `NAME diet
ROWS
 N cost
 G protein
COLUMNS
 beans cost 3 protein 2
 rice  cost 1 protein 0.5
RHS
 rhs protein 10
BOUNDS
 UP bnd beans 4
ENDATA`
	m, _, err := format.Read(context.Background(), strings.NewReader(file), "diet.mps", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := format.Write(os.Stdout, m, format.LP); err != nil {
		log.Fatal(err)
	}
	// Output:
	// \ Problem name: diet
	// Minimize
	//  cost: 3 beans + rice
	// Subject To
	//  protein: 2 beans + 0.5 rice >= 10
	// Bounds
	//  beans <= 4
	// End
}
