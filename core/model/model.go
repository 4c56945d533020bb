// Package model holds an optimisation model and the vocabulary shared by
// every analysis of it.
//
// A model optimises cᵀx + Σ q·xᵢ·xⱼ + f(x) + offset subject to bounds on its rows
// and columns. Each separate demand that it makes is a [Member]: one side of a
// row, one bound of a column, a column's integrality or semi-continuity, a general
// constraint, or a special ordered set. Weights attach to members, and certificates, conflicts
// and repairs are lists of them.
package model

import (
	"math"
	"slices"
)

// Inf is the value of an absent upper bound; an absent lower bound is -Inf.
var Inf = math.Inf(1)

// Model is an optimisation model. Analyses never change the model that they
// are given, so one model may be read by several goroutines.
type Model struct {
	Name          string
	ObjectiveName string
	Maximize      bool
	Offset        float64
	// Quad is the quadratic part of the objective, with no implied factor ½.
	Quad []QuadTerm
	// Expr, if set, is the nonlinear part of the objective.
	Expr    *Expr
	Rows    []Row
	Columns []Column
	Sets    []Set
	// Start, if set, holds the file's starting value for each column, or NaN where it gives none.
	// Columns that were added later have no entry.
	Start []float64
	// Fragment marks a part that a solver cut out of a larger model, as an .ilp file is.
	Fragment bool
	// Writer names the program that wrote the file, such as "PuLP", if the file shows it.
	Writer string
}

// Row is the constraint Lower ≤ Terms + Quad + Expr ≤ Upper, or a general constraint.
type Row struct {
	Name         string
	Lower, Upper float64
	// Terms names each column at most once, and holds no zero coefficient.
	Terms []Term
	Quad  []QuadTerm
	// When, if set, makes the row apply only while its condition holds.
	When *Indicator
	// Expr, if set, is the nonlinear part.
	Expr *Expr
	// General, if set, is all that the row says: see [GeneralRow].
	General *General
}

// Term is Coef times a column.
type Term struct {
	Col  int
	Coef float64
}

// QuadTerm is Coef times the product of columns I and J, with I ≤ J.
type QuadTerm struct {
	I, J int
	Coef float64
}

// Indicator is the condition that the binary column Col equals Value, 0 or 1.
type Indicator struct {
	Col   int
	Value float64
}

// Column is a variable.
type Column struct {
	Name         string
	Lower, Upper float64
	Cost         float64
	// Threshold, if not zero, makes the column semi-continuous: it takes no
	// value strictly between 0 and Threshold. Lower and Upper then admit 0.
	Threshold float64
	Integer   bool
	// DefaultLower and DefaultUpper mark a finite bound that the file did not
	// state and its format supplied.
	DefaultLower, DefaultUpper bool
}

// Set is a special ordered set: at most Order (1 or 2) of its columns differ
// from zero, and those are neighbours.
type Set struct {
	Name  string
	Order int
	// Terms lists the columns by rising Coef, which is their ordering weight.
	Terms []Term
}

// Binary reports whether the column is an integer between 0 and 1.
func (c *Column) Binary() bool {
	return c.Integer && c.Lower == 0 && c.Upper == 1
}

// Clone returns a model whose rows, columns and sets may be edited freely.
// The term lists are shared: replace them, never write into them.
func (m *Model) Clone() *Model {
	clone := *m
	clone.Rows = slices.Clone(m.Rows)
	clone.Columns = slices.Clone(m.Columns)
	clone.Sets = slices.Clone(m.Sets)
	return &clone
}

// Discrete reports whether the model has integer or semi-continuous columns,
// special ordered sets, indicator rows or general constraints.
func (m *Model) Discrete() bool {
	return len(m.Sets) > 0 || slices.ContainsFunc(m.Columns, func(c Column) bool { return c.Integer || c.Threshold != 0 }) ||
		m.anyRow(func(r *Row) bool { return r.When != nil || r.General != nil })
}

// HasQuadraticRows reports whether any row has a quadratic part.
func (m *Model) HasQuadraticRows() bool {
	return m.anyRow(func(r *Row) bool { return len(r.Quad) > 0 })
}

// Polyhedral reports whether the constraints are those of a linear
// programme. The objective plays no part.
func (m *Model) Polyhedral() bool {
	return !m.Discrete() && !m.HasQuadraticRows() && !m.HasRows(ClassNonlinear)
}

// Continuous returns a copy of the model in which no column is an integer.
func (m *Model) Continuous() *Model {
	relaxed := m.Clone()
	for j := range relaxed.Columns {
		relaxed.Columns[j].Integer = false
	}
	return relaxed
}

// HasObjective reports whether the objective depends on any column.
func (m *Model) HasObjective() bool {
	return len(m.Quad) > 0 || m.Expr != nil || slices.ContainsFunc(m.Columns, func(c Column) bool { return c.Cost != 0 })
}

// WithoutObjective returns a copy of the model that asks only for a feasible point.
func (m *Model) WithoutObjective() *Model {
	plain := m.Clone()
	plain.Maximize, plain.Offset, plain.Quad, plain.Expr = false, 0, nil, nil
	for j := range plain.Columns {
		plain.Columns[j].Cost = 0
	}
	return plain
}

// Nonzeros counts the linear coefficients of the rows.
func (m *Model) Nonzeros() int {
	count := 0
	for i := range m.Rows {
		count += len(m.Rows[i].Terms)
	}
	return count
}
