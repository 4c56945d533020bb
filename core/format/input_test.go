package format_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"infeas/core/format"
	"infeas/core/model"
	"infeas/internal/testmodels"
)

func packed(file string, pack func(io.Writer) io.WriteCloser) string {
	var out bytes.Buffer
	w := pack(&out)
	_, _ = io.WriteString(w, file)
	_ = w.Close()
	return out.String()
}

func TestMangledFilesReadTheSame(t *testing.T) {
	encoded := func(e encoding.Encoding) func(string) string {
		return func(file string) string {
			out, _ := e.NewEncoder().String(file)
			return out
		}
	}
	manglers := map[string]func(string) string{
		"byte-order mark":  func(file string) string { return "\uFEFF" + file },
		"UTF-16LE":         encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE no mark": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":     encoded(charmap.Windows1252),
		"CRLF":             strings.NewReplacer("\n", "\r\n").Replace,
		"CR":               strings.NewReplacer("\n", "\r").Replace,
		"tabs":             strings.NewReplacer(" ", "\t").Replace,
		"no-break spaces":  strings.NewReplacer(" ", "\u00a0").Replace,
		"minus":            strings.NewReplacer("-", "−", "<=", "≤", ">=", "≥").Replace,
		"dashes":           strings.NewReplacer("-", "–").Replace,
		"no final newline": strings.TrimSpace,
		"gzip": func(file string) string {
			return packed(file, func(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) })
		},
		"xz": func(file string) string {
			return packed(file, func(w io.Writer) io.WriteCloser { packer, _ := xz.NewWriter(w); return packer })
		},
	}
	const want = "min -1 Köln; 0\nKöln in [0, 4]\nr: 0.02 Köln in [-3, +Inf]"
	for _, file := range []string{
		"Minimize\n - Köln\nSubject To\n r: 2e-2 Köln >= -3\nBounds\n Köln <= 4\nEnd\n",
		"NAME m\nROWS\n N o\n G r\nCOLUMNS\n Köln o -1 r 2e-2\nRHS\n B r -3\nBOUNDS\n UP B Köln 4\nENDATA\n",
	} {
		for how, mangle := range manglers {
			m, warnings, err := format.Read(t.Context(), strings.NewReader(mangle(file)), "wrong.txt", format.Options{})
			if err != nil || len(warnings) > 0 || describe(m, true) != want {
				t.Errorf("%s: got %+v, %v, %v", how, m, warnings, err)
			}
		}
	}
}

func TestBzip2(t *testing.T) {
	const maxX = "QlpoOTFBWSZTWTCDqp4AAANRgAAQQAAmAwBAIAAxDAggMagsgqIeLuSKcKEgYQdVPA==" // "max x\nend\n"
	m, _, err := format.Read(t.Context(), base64.NewDecoder(base64.StdEncoding, strings.NewReader(maxX)), "plan.lp.bz2", format.Options{})
	if err != nil || !m.Maximize || m.Name != "plan" {
		t.Errorf("got %+v, %v", m, err)
	}
}

// endless repeats one byte for ever.
type endless byte

func (e endless) Read(p []byte) (int, error) {
	return copy(p, bytes.Repeat([]byte{byte(e)}, len(p))), nil
}

func TestLimits(t *testing.T) {
	limits := format.Options{MaxBytes: 1 << 20, MaxLine: 100}
	bomb := packed(strings.Repeat("\n", 2<<20), func(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) })
	for _, c := range []struct {
		source io.Reader
		want   error
	}{
		{endless('x'), format.ErrLineTooLong},
		{endless('\n'), format.ErrTooLarge},
		{strings.NewReader(bomb), format.ErrTooLarge},
		{strings.NewReader("min x" + strings.Repeat(" ", 96) + "\nend"), format.ErrLineTooLong},
		{strings.NewReader("min x" + strings.Repeat(" ", 95) + "\nend"), nil},
	} {
		if _, _, err := format.Read(t.Context(), c.source, "f", limits); !errors.Is(err, c.want) {
			t.Errorf("got %v, want %v", err, c.want)
		}
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, _, err := format.Read(stopped, endless('\n'), "f", format.Options{}); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestNumbersAreCorrectlyRounded(t *testing.T) {
	rng := testmodels.Seeded(1)
	var file strings.Builder
	var want []float64
	for j := range 20_000 {
		digits := strconv.FormatUint(rng.Uint64(), 10)
		digits = digits[:1+rng.IntN(len(digits))]
		point := rng.IntN(len(digits) + 1)
		number := fmt.Sprintf("%s.%se%d", digits[:point], digits[point:], rng.IntN(61)-30)
		value, _ := strconv.ParseFloat(number, 64)
		want = append(want, value)
		fmt.Fprintf(&file, " x%d o %s|", j, number)
	}
	m, _, err := read(t, "ROWS| N o|COLUMNS|"+file.String()+"ENDATA", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for j, c := range m.Columns {
		if c.Cost != want[j] {
			t.Fatalf("got %v, want %v", c.Cost, want[j])
		}
	}
}

func TestFiles(t *testing.T) {
	m := randomModel(testmodels.Seeded(1))
	path := filepath.Join(t.TempDir(), "m.ILP.gz")
	if _, _, err := format.ReadFile(t.Context(), path, format.Options{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("reading a missing file: %v", err)
	}
	if _, err := format.WriteFile(path, m, false); err != nil {
		t.Fatal(err)
	}
	if _, err := format.WriteFile(path, &model.Model{}, false); !errors.Is(err, fs.ErrExist) {
		t.Errorf("overwriting: %v", err)
	}
	if back, _, err := format.ReadFile(t.Context(), path, format.Options{}); err != nil || describe(back, true) != describe(m, true) {
		t.Errorf("got %+v, %v", back, err)
	}
	if _, err := format.WriteFile(path+".txt", m, false); err == nil {
		t.Error("wrote a file of no known format")
	}
}

func TestSemicontinuousColumnWithoutItsZeroBound(t *testing.T) {
	m := &model.Model{Columns: []model.Column{{Name: "x", Lower: -model.Inf, Upper: 9, Threshold: 5}}}
	var file strings.Builder
	if _, err := format.Write(&file, m, format.LP); err != nil {
		t.Fatal(err)
	}
	back, _, err := read(t, file.String(), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for x := -3.0; x <= 10; x++ {
		if got := back.Feasible([]float64{x, 0}, 0) || back.Feasible([]float64{x, 1}, 0); got != m.Feasible([]float64{x}, 0) {
			t.Errorf("x = %v: feasible is %v", x, got)
		}
	}
}

// BenchmarkRead reads a banded model of 100,000 rows, and one row of 50 MB on a single line.
func BenchmarkRead(b *testing.B) {
	const size = 100_000
	m := &model.Model{}
	for i := range size {
		m.Columns = append(m.Columns, model.Column{Name: fmt.Sprintf("level(bus%d,%d)", i%10, i/10), Upper: 100, Cost: 1, DefaultLower: true})
		m.Rows = append(m.Rows, model.Row{Name: fmt.Sprintf("storage(bus%d,%d)", i%10, i/10), Lower: 80.7, Upper: 80.7,
			Terms: []model.Term{{Col: i, Coef: 1}, {Col: (i + 1) % size, Coef: -0.999}, {Col: (i + 10) % size, Coef: 1.05}}})
	}
	var mps, lp, long strings.Builder
	_, _ = format.Write(&mps, m, format.MPS)
	_, _ = format.Write(&lp, m, format.LP)
	for long.WriteString("min\nst\nr: x"); long.Len() < 50<<20; {
		fmt.Fprintf(&long, " + 1.5 x%d", long.Len())
	}
	for name, file := range map[string]string{"MPS": mps.String(), "LP": lp.String(), "one line": long.String() + " >= 1\nend"} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(file)))
			for b.Loop() {
				if _, _, err := format.Read(b.Context(), strings.NewReader(file), "f", format.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
