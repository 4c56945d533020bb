package cli_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"infeas/internal/cli"
)

// result is what one command line did.
type result struct {
	*testing.T
	command  string
	status   int
	out, err string
}

func runUnder(ctx context.Context, t *testing.T, input string, args ...string) result {
	var out, err strings.Builder
	status := cli.Run(ctx, args, cli.Streams{In: strings.NewReader(input), Out: &out, Err: &err})
	return result{t, strings.Join(args, " "), status, out.String(), err.String()}
}

// pipe runs a command line, split at blanks, on the given standard input.
func pipe(t *testing.T, input, line string) result {
	return runUnder(t.Context(), t, input, strings.Fields(line)...)
}

func run(t *testing.T, line string) result { return pipe(t, "", line) }

func (r result) exits(status int) result {
	r.Helper()
	if r.status != status {
		r.Fatalf("%s: exit status %d, want %d\n%s%s", r.command, r.status, status, r.out, r.err)
	}
	return r
}

// says requires each phrase on either stream, however its lines are wrapped or aligned.
func (r result) says(phrases ...string) result {
	r.Helper()
	printed := strings.Join(strings.Fields(r.out+r.err), " ")
	for _, phrase := range phrases {
		if !strings.Contains(printed, phrase) {
			r.Errorf("%s: does not say %q\n%s%s", r.command, phrase, r.out, r.err)
		}
	}
	return r
}

// at returns the part of the JSON at a dotted path, in which "length" counts a list.
func (r result) at(path string) any {
	r.Helper()
	var value any
	if err := json.Unmarshal([]byte(r.out), &value); err != nil {
		r.Fatalf("%s: %v in\n%s", r.command, err, r.out)
	}
	for step := range strings.SplitSeq(path, ".") {
		found := false
		switch holder := value.(type) {
		case map[string]any:
			value, found = holder[step]
		case []any:
			if index, err := strconv.Atoi(step); err == nil && index < len(holder) {
				value, found = holder[index], true
			} else if step == "length" {
				value, found = float64(len(holder)), true
			}
		}
		if !found {
			r.Fatalf("%s: no %s in\n%s", r.command, path, r.out)
		}
	}
	return value
}

// has requires a value at a path. A list is compared in any order, and a member as "kind name side".
func (r result) has(path string, want any) result {
	r.Helper()
	got := r.at(path)
	if whole, ok := want.(int); ok {
		want = float64(whole)
	}
	a, gotNumber := got.(float64)
	b, wantNumber := want.(float64)
	if gotNumber && wantNumber && math.Abs(a-b) <= 1e-8+1e-5*math.Abs(b) {
		return r
	}
	if spelled(got) != spelled(want) {
		r.Errorf("%s: %s is %s, want %s", r.command, path, spelled(got), spelled(want))
	}
	return r
}

func spelled(value any) string {
	switch value := value.(type) {
	case map[string]any:
		return fmt.Sprint(value["kind"], " ", value["name"], " ", value["side"])
	case []any:
		var items []string
		for _, item := range value {
			items = append(items, spelled(item))
		}
		slices.Sort(items)
		return strings.Join(items, "; ")
	default:
		return fmt.Sprint(value)
	}
}

func writeFile(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}
