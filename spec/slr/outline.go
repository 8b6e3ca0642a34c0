package slr

import "fmt"

// Proof collects an outline for one execution.
type Proof struct {
	execution  Execution
	invariants []*invariant
	threads    []*Thread
	post       []Assertion
}

// Thread adds the next thread of the program. Its precondition is split off from
// what the earlier threads left of the initial resources. Those are, for each
// location, the whole [W] with the initial write, [Rel], and each Acq.
//
// The body repeats the thread's code, with assertions between the accesses. Its
// Go variables are the registers.
func (p *Proof) Thread(pre Assertion, body func(t *Thread)) {
	t := &Thread{number: len(p.threads), pre: pre}
	if t.number == len(p.execution.Threads) {
		panic(mismatch(nowhere, "another thread", "no more threads"))
	}
	p.threads = append(p.threads, t)
	t.accesses = p.execution.Threads[t.number]
	body(t)
	if t.followed < len(t.accesses) {
		panic(mismatch(t.place(t.followed+1), "the end of the thread", t.accesses[t.followed].String()))
	}
}

// Conclude states the postcondition P ∗ Q ∗ …, which must hold of all that the
// threads end with. Each further call states a consequence of the one before.
func (p *Proof) Conclude(parts ...Assertion) { p.post = append(p.post, sep(parts)) }

// Thread collects the outline of one thread. Its loads and stores must be those
// of the execution, in order.
type Thread struct {
	number   int
	pre      Assertion
	accesses []Access
	followed int
	lines    []line
}

// line is an access, or else an assertion.
type line struct {
	access    *Access
	assertion Assertion
}

// Assert states P ∗ Q ∗ … at this point. As under the rule of consequence, the
// thread goes on with only the resources that it names.
func (t *Thread) Assert(parts ...Assertion) { t.lines = append(t.lines, line{assertion: sep(parts)}) }

// Load is r := [l]rlx, and returns the value that the execution read.
//
//	{O(l, _, t)} r := [l]rlx {∃t' ≥ t. O(l, r, t')}
//
// With the whole W(l, X), it must read the latest write in X.
func (t *Thread) Load(l string) int64 { return t.follow(Access{Kind: Load, Location: l}) }

// LoadAcquire is a [Thread.Load] that also receives φ(r) for each Acq(l, φ) held.
func (t *Thread) LoadAcquire(l string) int64 { return t.follow(Access{Kind: LoadAcquire, Location: l}) }

// Store is [l]rlx := v.
//
//	{W^π(l, X) ∗ O(l, _, t)} [l]rlx := v {∃t' > t. W^π(l, {(v, t')} ∪ X)}
func (t *Thread) Store(l string, v int64) { t.follow(Access{Kind: Store, Location: l, Value: v}) }

// StoreRelease is a [Thread.Store] that can hand over resources in φ(v).
func (t *Thread) StoreRelease(l string, v int64) {
	t.follow(Access{Kind: StoreRelease, Location: l, Value: v})
}

// follow panics on a mismatch, since the body has no value to go on with and
// might loop for ever on a made-up one.
func (t *Thread) follow(want Access) int64 {
	if t.followed == len(t.accesses) {
		panic(mismatch(t.place(t.followed+1), want.command(), "the end of the thread"))
	}
	got := &t.accesses[t.followed]
	t.followed++
	if got.command() != want.command() {
		panic(mismatch(t.place(t.followed), want.command(), got.String()))
	}
	t.lines = append(t.lines, line{access: got})
	return got.Value
}

func (t *Thread) place(step int) place { return place{t.number, step} }

// stop unwinds an outline that does not fit its execution.
type stop struct{ failure *Error }

func mismatch(at place, outline, execution string) stop {
	return stop{at.fail("program", outline, execution)}
}

// collect runs an outline against x.
func collect(outline func(*Proof), x Execution) (p *Proof, failure *Error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case stop:
			failure = cause.failure
		default:
			panic(cause)
		}
	}()
	p = &Proof{execution: x}
	outline(p)
	if len(p.threads) < len(x.Threads) {
		return nil, nowhere.fail("program", "no more threads", fmt.Sprint("thread ", len(p.threads)))
	}
	return p, nil
}
