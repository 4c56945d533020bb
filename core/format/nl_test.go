package format_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"infeas/core/format"
	"infeas/core/model"
	"infeas/internal/testmodels"
)

// nlHead has 3 variables, 2 rows and a defined variable; the last two variables are integers.
const nlHead = "3 1 1 0 # a comment| 3 2 1 0 1| 1 1| 0 0| 2 1 1| 0 1 0 1| 0 1 0 1 0| 3 1| 0 0| 1 0 0 0 0|"

const nlFile = "g" + nlHead + "S0 2 sosno|0 -1|2 -1|S4 2 ref|0 2.5|2 1|V3 1 0|1 2|o43|v0|" +
	"C0 #first|o1|v3|o77|v3|C1|n0.5|O0 1|o39|v0|d1|0 7|x1|1 4|r|4 1|0 -1 1|b|2 0.25|3|0 0 9|k2|1|2|J0 2|0 0|1 0|J1 1|2 3|G0 1|2 -1|"

func readNLText(t testing.TB, file string, o format.Options) (*model.Model, error) {
	m, _, err := format.Read(t.Context(), strings.NewReader(strings.ReplaceAll(file, "|", "\n")), "f.nl", o)
	return m, err
}

func formulaOf(m *model.Model, e *model.Expr) string {
	return e.Formula(func(j int) string { return strings.NewReplacer("_svar[", "x", "]", "").Replace(m.Columns[j].Name) }, nil)
}

func TestReadNL(t *testing.T) {
	m, err := readNLText(t, nlFile, format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprintln(formulaOf(m, m.Rows[0].Expr), m.Rows[1].Name, m.Rows[1].Lower, m.Rows[1].Upper, m.Rows[1].Terms, m.Rows[1].Linear(),
		m.Maximize, formulaOf(m, m.Expr), m.Columns[2].Cost, m.Columns[0].Integer, m.Columns[1].Integer, m.Columns[2].Integer, m.Start, m.Sets)
	const want = "2*x2 + log(x1) - (2*x2 + log(x1))^2 _scon[2] -1.5 0.5 [{2 3}] true true sqrt(x1) -1 false true true [NaN 4 NaN] [{sos1 2 [{2 1} {0 2.5}]}]\n"
	if got != want {
		t.Errorf("got  %swant %s", got, want)
	}
}

// binaryNL is a small file in binary: 2 ≤ x₁·(−3) + 70000·x₂ with free variables.
func binaryNL(order binary.AppendByteOrder, arithmetic string) string {
	file := []byte("b3 1 1 0\n 2 1 0\n 1 0\n 0 0\n 2 0 0\n 0 0 " + arithmetic + "\n 0 0\n 0 0\n 0 0\n 0 0 0 0 0\n")
	integer := func(key string, value int32) { file = order.AppendUint32(append(file, key...), uint32(value)) }
	integer("C", 0)
	integer("o", 0)
	integer("o", 2)
	integer("v", 0)
	file = order.AppendUint16(append(file, 's'), 1<<16-3)
	integer("o", 2)
	integer("l", 70000)
	integer("v", 1)
	return string(order.AppendUint64(append(file, "r2"...), math.Float64bits(2))) + "b33"
}

func TestReadBinaryNL(t *testing.T) {
	for _, file := range []string{binaryNL(binary.LittleEndian, "1"), binaryNL(binary.BigEndian, "2")} {
		m, err := readNLText(t, file, format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := formulaOf(m, m.Rows[0].Expr); got != "x1*(-3) + 70000*x2" || m.Rows[0].Lower != 2 {
			t.Errorf("read %v <= %s", m.Rows[0].Lower, got)
		}
	}
}

func TestPiecewiseLinearTerm(t *testing.T) {
	m, err := readNLText(t, strings.Replace(nlFile, "o39|v0", "o64|3|n-1|n-2|n1|n3|n5|v0", 1), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for x, want := range map[float64]float64{-4: 0, -2: -2, 0: 0, 3: 3, 4: 8} {
		if got := m.Expr.At([]float64{x}); got != want {
			t.Errorf("at %g: %g, want %g", x, got, want)
		}
	}
}

func TestLogisticAndSignedPower(t *testing.T) {
	for operation, values := range map[string]map[float64]float64{
		"o79|v0":      {0: 0.5, math.Log(3): 0.75},
		"o80|v0|n2":   {-3: -9, 0: 0, 2: 4},
		"o80|v0|n0.5": {-9: -3, 0: 0, 4: 2},
	} {
		m, err := readNLText(t, strings.Replace(nlFile, "o39|v0", operation, 1), format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for x, want := range values {
			if got := m.Expr.At([]float64{x}); !(math.Abs(got-want) < 1e-15) {
				t.Errorf("%s at %g: %g, want %g", operation, x, got, want)
			}
		}
	}
}

var nlFaults = []struct{ old, new, want string }{
	{"o43|v0", "o43|v3", "f.nl:20: v3 is neither a variable nor a defined variable that came before"},
	{"o43|v0", "o99|v0", "o99 is no operator"},
	{"o43|v0", strings.Repeat("o16|", 10_000) + "v0", "nested more than 10000 levels deep"},
	{"n0.5", "n0,5", "write numbers with a decimal point"},
	{"n0.5", "nNaN", "a value was missing or undefined"},
	{" 3 2 1 0 1", " 2000000000 2 1 0 1", "cut short"},
	{"| 0 1 0 1 0|", "| 0 4 0 1 0|", "more nonlinear or integer variables"},
	{"C1|", "C0|", "the segment C0 comes twice"},
	{"2 3|G0", "3 3|G0", "expected a variable's number below 3, found 3"},
	{"2 0.25", "2 1e30", `"_svar[1]" must be at least +infinity`},
	{"V3 1 0|1 2|o43|v0", "F0 1 -1 gsl_erf|V3 0 0|f0 2|v0|h3:a b", `the imported function "gsl_erf", in the row "_scon[1]", is not supported`},
	{"o39|v0", "o57|v0|n2", "the operator round, in the objective, is not supported"},
	{"o39|v0", "o80|v0|v1", "signpow with a variable exponent, in the objective, is not supported"},
	{"4 1|0 -1", "5 1 2|0 -1", `the complementarity constraint "_scon[1]" is not supported`},
}

func TestNLFaults(t *testing.T) {
	for _, fault := range nlFaults {
		file := strings.Replace(nlFile, fault.old, fault.new, 1)
		_, err := readNLText(t, file, format.Options{})
		if err == nil || !strings.Contains(err.Error(), fault.want) {
			t.Errorf("got %v, want %q", err, fault.want)
		}
		if _, again := readNLText(t, file, format.Options{SkipUnsupported: true}); errors.Is(err, format.ErrUnsupported) != (again == nil) {
			t.Errorf("%v; when skipping: %v", err, again)
		}
	}
}

func TestEveryCutOfAnNLFileIsRefused(t *testing.T) {
	for _, file := range []string{strings.TrimSuffix(nlFile, "|"), binaryNL(binary.LittleEndian, "1")} {
		for length := range len(file) {
			if _, err := readNLText(t, file[:length], format.Options{}); err == nil {
				t.Errorf("the first %d of %d bytes were read", length, len(file))
			}
		}
	}
}

// checkNLRoundTrip compares a model with what its file reads back as, by name and at a point.
func checkNLRoundTrip(t *testing.T, m *model.Model, path string) {
	t.Helper()
	if _, err := format.WriteFile(path, m, true); err != nil {
		t.Fatal(err)
	}
	back, warnings, err := format.ReadFile(t.Context(), path, format.Options{})
	if err != nil || len(warnings) > 0 {
		t.Fatal(err, warnings)
	}
	if got, want := nlSummary(back), nlSummary(m); !reflect.DeepEqual(got, want) {
		t.Fatalf("read back\n%v\nwant\n%v", got, want)
	}
}

func nlSummary(m *model.Model) map[string]string {
	x, summary := make([]float64, len(m.Columns)), map[string]string{}
	for j, c := range m.Columns {
		for _, letter := range c.Name {
			x[j] = math.Mod(31*x[j]+float64(letter)/64, 2)
		}
		start := math.NaN()
		if j < len(m.Start) {
			start = m.Start[j]
		}
		summary["column "+c.Name] = fmt.Sprint(c.Lower+0, c.Upper+0, c.Integer, start)
	}
	for _, row := range m.Rows {
		summary["row "+row.Name] = fmt.Sprintf("%g %g %.6g", row.Lower+0, row.Upper+0, row.Level(x)+math.Pi)
	}
	for k, set := range m.Sets {
		for _, t := range set.Terms {
			summary["set "+m.Columns[t.Col].Name] = fmt.Sprint(set.Order, t.Coef, len(m.Sets[k].Terms))
		}
	}
	summary["objective"] = fmt.Sprintf("%v %.6g", m.Maximize, m.Objective(x)+math.Pi)
	return summary
}

func TestWrittenNLReadsBackTheSame(t *testing.T) {
	path := filepath.Join(t.TempDir(), "model.nl.gz")
	m, _ := readNLText(t, nlFile, format.Options{})
	checkNLRoundTrip(t, m, path)
	for seed := range 40 {
		m, _ := testmodels.RandomNonlinearModel(testmodels.Seeded(seed), 6, 8, testmodels.AllOperators)
		checkNLRoundTrip(t, m, path)
	}
}

func TestCollectionOfNLFilesReadsBackTheSame(t *testing.T) {
	paths, _ := filepath.Glob(testmodels.Path(t, "nonlinear", "[a-h]*.nl"))
	for _, path := range paths {
		m, warnings, err := format.ReadFile(t.Context(), path, format.Options{})
		if err != nil || len(warnings) > 0 {
			t.Fatal(err, warnings)
		}
		checkNLRoundTrip(t, m, filepath.Join(t.TempDir(), filepath.Base(path)))
	}
}

func TestSharedNodesAreWrittenOnce(t *testing.T) {
	e := model.Variable(0)
	for range 100 {
		e = model.Apply(model.OpSum, e, e)
	}
	var file bytes.Buffer
	if _, err := format.Write(&file, &model.Model{Columns: make([]model.Column, 1), Expr: e}, format.NL); err != nil {
		t.Fatal(err)
	}
	if back, err := readNLText(t, file.String(), format.Options{}); err != nil || back.Expr.At([]float64{1}) != math.Ldexp(1, 100) {
		t.Errorf("read back: %v", err)
	}
}

func TestNLNamesOfAnotherModelAreNotUsed(t *testing.T) {
	folder := t.TempDir()
	for name, content := range map[string]string{"m.nl": nlFile, "m.row": "\ufeffheat['a b']\r|cool\r|cost\r|", "m.col": "x|y|"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(strings.ReplaceAll(content, "|", "\n")), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	m, warnings, err := format.ReadFile(t.Context(), filepath.Join(folder, "m.nl"), format.Options{})
	if err != nil || len(warnings) != 1 || !slices.Equal([]string{m.Rows[0].Name, m.ObjectiveName, m.Columns[0].Name}, []string{"heat['a b']", "cost", "_svar[1]"}) {
		t.Fatal(m, warnings, err)
	}
	if _, err := format.WriteFile(filepath.Join(folder, "m.nl"), m, false); !errors.Is(err, fs.ErrExist) {
		t.Errorf("writing over the files gave %v", err)
	}
	m.Columns[0].Threshold = 2
	if _, err := format.WriteFile(filepath.Join(folder, "other.nl"), m, false); !errors.Is(err, format.ErrUnsupported) {
		t.Errorf("writing a semi-continuous column gave %v", err)
	}
	if files, _ := os.ReadDir(folder); len(files) != 3 {
		t.Errorf("files left: %v", files)
	}
}

func FuzzNL(f *testing.F) {
	f.Add(nlFile)
	f.Add(binaryNL(binary.LittleEndian, "1"))
	for _, fault := range nlFaults {
		if len(fault.new) < 100 {
			f.Add(strings.Replace(nlFile, fault.old, fault.new, 1))
		}
	}
	f.Fuzz(func(t *testing.T, file string) {
		m, err := readNLText(t, file, format.Options{SkipUnsupported: len(file)%2 == 0})
		if err != nil {
			if fault, ok := errors.AsType[*format.Error](err); !ok || fault.Line < 1 || strings.ContainsAny(err.Error(), "\x1b\n\r\x00") {
				t.Fatalf("an error with no place, or not safe to print: %q", err)
			}
			return
		}
		m.Violations(make([]float64, len(m.Columns)), 0)
		var written strings.Builder
		if _, err := format.Write(&written, m, format.NL); err == nil {
			if _, _, err := format.Read(t.Context(), strings.NewReader(written.String()), "f", format.Options{}); err != nil {
				t.Fatalf("%v in\n%s", err, &written)
			}
		}
	})
}
