package spec

import "fmt"

// PointsTo is cell ↦q v: the cell holds value, and the owner has a share of it.
// Any positive share allows reading, and the whole allows writing. A share of 0
// is emp.
func PointsTo(cell Location, share Frac, value int64) Assertion {
	if share.Sign() == 0 {
		return emp{}
	}
	return &pointsTo{cell, share, value}
}

type pointsTo struct {
	cell  Location
	share Frac
	value int64
}

func (p *pointsTo) atom() atom {
	a := p.cell.has(kindPointsTo, p.value).atom()
	a.share = p.share
	return a
}

func (p *pointsTo) String() string { return p.atom().String() }

func (p *pointsTo) claim(m *move) {
	wanted := p.atom()
	m.transfer(&wanted)
}

// Uninit is the whole of a cell that holds nothing. It allows writing.
func Uninit(cell Location) Assertion { return cell.has(kindUninit, 0) }

// UninitRange is [Uninit] for the elements of a field from one index up to, but
// not including, another.
func UninitRange(cells Location, from, to int64) Assertion {
	if from >= to {
		return emp{}
	}
	return single{kind: kindUninit, of: &cells.field.subject, span: span{from, to}}
}

// ExistsShare is ∃q. body(q). The witness is all that is owned of the cell,
// which may be 0, or inside [Split] a sliver of that.
func ExistsShare(cell Location, body func(share Frac) Assertion) Assertion {
	return existsShare{cell, body}
}

type existsShare struct {
	cell Location
	body func(Frac) Assertion
}

func (e existsShare) String() string { return fmt.Sprintf("∃q. %v ↦q _ ∗ …", e.cell) }

func (e existsShare) claim(m *move) {
	if from := m.source(); from != nil {
		cell := e.cell.has(kindPointsTo, 0).atom()
		share, _ := from.share(&cell, m.modes|m.witnesses)
		if m.splitting {
			share = share.Sliver()
		}
		m.run(e.body(share))
	}
}

// Split is P, with each [ExistsShare] in it taking only a part of what is
// owned. It makes two owners out of one.
func Split(p Assertion) Assertion { return split{p} }

type split struct{ body Assertion }

func (s split) String() string { return sep{s.body}.String() }

func (s split) claim(m *move) {
	splitting := m.splitting
	m.splitting = true
	m.run(s.body)
	m.splitting = splitting
}

// ExistsValue is ∃v. body(v). The witness is the value of the cell, some of
// which must be owned.
func ExistsValue(cell Location, body func(value int64) Assertion) Assertion {
	return existsValue{cell, body}
}

type existsValue struct {
	cell Location
	body func(int64) Assertion
}

func (e existsValue) String() string { return fmt.Sprintf("∃v. %v ↦ v ∗ …", e.cell) }

func (e existsValue) claim(m *move) {
	from := m.source()
	if from == nil {
		return
	}
	cell := e.cell.has(kindPointsTo, 0).atom()
	if i := from.find(&cell, anyMode); i >= 0 {
		m.run(e.body((*from)[i].value))
	} else {
		m.lackAs(&cell, e.cell.String()+" ↦ _")
	}
}
