package faa_test

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/leanovate/gopter/gen"
	uber "go.uber.org/atomic"

	"github.com/fenced-go/fenced/faa"
	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/mem"
)

func TestAgainstUberAtomic(t *testing.T) {
	t.Run("Int32", againstUber(faa.NewInt32, uber.NewInt32))
	t.Run("Int64", againstUber(faa.NewInt64, uber.NewInt64))
	t.Run("Uint32", againstUber(faa.NewUint32, uber.NewUint32))
	t.Run("Uint64", againstUber(faa.NewUint64, uber.NewUint64))
}

type oursPointer[W word, T any] interface {
	*T
	integer[W]
}

func againstUber[W word, T any, Ours oursPointer[W, T], Peer common[W]](newOurs func(W) Ours, newPeer func(W) Peer) func(*testing.T) {
	constructed := func(v W) twins[W] { return twins[W]{newOurs(v), newPeer(v)} }
	return func(t *testing.T) {
		t.Run("methods", func(t *testing.T) { expectMethods(t, reflect.TypeFor[Ours](), reflect.TypeFor[Peer]()) })
		t.Run("layout", func(t *testing.T) { expectLayout(t, reflect.TypeFor[T](), reflect.TypeFor[Peer]().Elem()) })
		t.Run("odd JSON", func(t *testing.T) { expectSameDecoding(t, constructed) })
		t.Run("steps from any value", machine(constructed).Check)
		t.Run("a zero value is a constructed zero", func(t *testing.T) {
			m := machine(func(W) twins[W] { return twins[W]{Ours(new(T)), newOurs(0)} })
			m.Initial = gen.Const(W(0))
			m.Check(t)
		})
	}
}

func expectMethods(t *testing.T, ours, peer reflect.Type) {
	for want := range peer.Methods() {
		got, found := ours.MethodByName(want.Name)
		if !found {
			t.Errorf("%v lacks %s", ours, want.Name)
			continue
		}
		// The first parameter is the receiver.
		if !slices.Equal(slices.Collect(got.Type.Ins())[1:], slices.Collect(want.Type.Ins())[1:]) ||
			!slices.Equal(slices.Collect(got.Type.Outs()), slices.Collect(want.Type.Outs())) {
			t.Errorf("%s is %v, want it like %v", want.Name, got.Type, want.Type)
		}
	}
}

func expectLayout(t *testing.T, ours, peer reflect.Type) {
	expect.Equal(t, "Comparable", ours.Comparable(), peer.Comparable())
	if !mem.Checked {
		expect.Equal(t, "Size", ours.Size(), peer.Size())
	}
	if ours.Align() < peer.Align() {
		t.Errorf("%v is aligned to %d bytes, and %v to %d", ours, ours.Align(), peer, peer.Align())
	}
}

func expectSameDecoding[W word](t *testing.T, constructed func(W) twins[W]) {
	for _, text := range []string{
		"", "null", "true", `"1"`, "[1]", "{}", " 12 ", "1 2", "01", "+1", "-0", "-1", "1.0", "1e2", "0x10",
		"2147483648", "-2147483649", "4294967296", "9223372036854775808", "-9223372036854775809", "18446744073709551616",
	} {
		decode := func(n common[W]) string {
			direct := fmt.Sprint(n.UnmarshalJSON([]byte(text)), n.Swap(7))
			return fmt.Sprint(direct, json.Unmarshal([]byte(text), n), n.Load())
		}
		s := constructed(7)
		expect.Equal(t, "decoding "+text, decode(s.ours), decode(s.peer))
	}
}

// twins gets each step twice, so that the model holds both to the same results.
type twins[W word] struct {
	ours integer[W]
	peer common[W]
}

// results has what each twin returned, and then held.
type results struct{ ours, peer string }

func describe[W word, R comparable](result R, held W) string { return fmt.Sprint(result, " ", held) }

// step runs run on both twins.
func step[W word, R comparable](name string, model func(v, x W) (W, R), run func(n common[W], x W) R) expect.Step[W, twins[W], results] {
	return unlikeStep(name, model, func(n integer[W], x W) R { return run(n, x) }, run)
}

// unlikeStep is for a method that the peer lacks.
func unlikeStep[W word, R comparable](
	name string, model func(v, x W) (W, R), ours func(integer[W], W) R, peer func(common[W], W) R,
) expect.Step[W, twins[W], results] {
	return expect.Step[W, twins[W], results]{
		Name: name,
		Model: func(v W, x int64) (W, results) {
			next, result := model(v, W(x))
			return next, results{describe(result, next), describe(result, next)}
		},
		Run: func(s twins[W], x int64) results {
			return results{describe(ours(s.ours, W(x)), s.ours.Load()), describe(peer(s.peer, W(x)), s.peer.Load())}
		},
	}
}

func machine[W word](construct func(W) twins[W]) expect.Machine[W, twins[W], results] {
	numbers := gen.OneGenOf(gen.Int64Range(-2, 2), gen.Int64(),
		gen.OneConstOf(int64(math.MinInt64), int64(math.MaxInt64), int64(math.MinInt32), int64(math.MaxInt32)))
	swapIfSame := func(v, x W) (W, bool) {
		if v == x {
			return ^x, true
		}
		return v, false
	}
	return expect.Machine[W, twins[W], results]{
		Initial:   numbers.Map(func(v int64) W { return W(v) }),
		New:       construct,
		Arguments: numbers,
		Steps: []expect.Step[W, twins[W], results]{
			step("Store", func(_, x W) (W, W) { return x, 0 }, func(n common[W], x W) W { n.Store(x); return 0 }),
			step("Add", func(v, x W) (W, W) { return v + x, v + x }, common[W].Add),
			step("Sub", func(v, x W) (W, W) { return v - x, v - x }, common[W].Sub),
			step("Inc", func(v, _ W) (W, W) { return v + 1, v + 1 }, func(n common[W], _ W) W { return n.Inc() }),
			step("Dec", func(v, _ W) (W, W) { return v - 1, v - 1 }, func(n common[W], _ W) W { return n.Dec() }),
			step("Swap", func(v, x W) (W, W) { return x, v }, common[W].Swap),
			step("CompareAndSwap", swapIfSame, func(n common[W], x W) bool { return n.CompareAndSwap(x, ^x) }),
			step("CAS", swapIfSame, func(n common[W], x W) bool { return n.CAS(x, ^x) }),
			step("String", func(v, _ W) (W, string) { return v, fmt.Sprint(v) }, func(n common[W], _ W) string { return n.String() }),
			step("Marshal", func(v, _ W) (W, string) { return v, fmt.Sprintf(`{"n":%d} <nil>`, v) }, func(n common[W], _ W) string {
				text, err := json.Marshal(map[string]common[W]{"n": n})
				return fmt.Sprintf("%s %v", text, err)
			}),
			step("Unmarshal", func(_, x W) (W, error) { return x, nil }, func(n common[W], x W) error {
				return json.Unmarshal(fmt.Append(nil, x), n)
			}),
			unlikeStep("FetchAdd", func(v, x W) (W, W) { return v + x, v },
				integer[W].FetchAdd, func(n common[W], x W) W { return n.Add(x) - x }),
			unlikeStep("UpdateByXor", func(v, x W) (W, W) { return v ^ x, v },
				func(n integer[W], x W) W { return n.Update(func(v W) W { return v ^ x }) },
				func(n common[W], x W) W { return n.Swap(n.Load() ^ x) }),
		},
	}
}
