package testmodels

import (
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"time"
)

// Capture returns what the recorder writes for a script, in the given file, whose lines 3 and 4 ask for x ≤ limit and x ≥ 5.
func Capture(file string, limit float64) string {
	packed := func(numbers any) string {
		raw, _ := binary.Append(nil, binary.LittleEndian, numbers)
		return strconv.Quote(base64.StdEncoding.EncodeToString(raw))
	}
	reals, whole := func(v ...float64) string { return packed(v) }, func(v ...int32) string { return packed(v) }
	at := func(line int, code string) string {
		return fmt.Sprintf(`{"file":%q,"line":%d,"text":%q}`, file, line, code)
	}
	document := fmt.Sprintf(`{"name":"plan","offset":%s,"statements":[%s,%s,%s],`+
		`"rows":{"names":["line3[]","line4[]"],"statements":%s},"columns":{"names":["x"],"statements":%s},"row_lower":%s,"row_upper":%s,`+
		`"lower":%s,"upper":%s,"costs":%s,"kinds":%s,"ends":%s,"indices":%s,"values":%s,"extras":[]}`+"\n",
		reals(0), at(2, "x = Variable()"), at(3, "plan += x <= LIMIT"), at(4, "plan += x >= 5"), whole(1, 2), whole(0),
		reals(math.Inf(-1), 5), reals(limit, math.Inf(1)), reals(0), reals(1e20), reals(1), whole(0), whole(1, 2), whole(0, 0), reals(1, 1))
	source := fmt.Sprintf("LIMIT = %v\nx = Variable()\nplan += x <= LIMIT\nplan += x >= 5\nplan.solve()\n", limit)
	return fmt.Sprintf(`{"infeas_capture":1}
{"source":{"file":%q,"text":%q}}
{"solve":{"library":"PuLP","solved":%t,"status":"done","time":%d,"count":1,"at":%s,"script":%[1]q,"rows":2,"columns":1,"size":%[6]d}}
`, file, source, limit >= 5, time.Now().UnixNano(), at(5, "plan.solve()"), len(document)) + document
}
