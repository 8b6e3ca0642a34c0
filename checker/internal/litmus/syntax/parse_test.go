package syntax

import (
	"encoding/binary"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/fenced-go/fenced/internal/event"
)

const sample = `C MP+x.litmus (another name)
"A description, with { in it"
Cycle=Rfe PodRR
(* a (* nested *) comment *)
{ [x] = 1; atomic_int y = ATOMIC_VAR_INIT(-2); int 0:s = 0x10; z }

P0 (_Atomic(int)* x, volatile int * const y) { // a comment
  (* between statements *)
  if (*y) atomic_store(x, s); /* (* */
  else { int r = atomic_load_explicit(x, memory_order_acquire); }
}

regions: x:PROP
locations [y;]
~exists (0:r != 1 /\ [x] = 2)
`

func mustParse(t *testing.T, text string) *Test {
	t.Helper()
	test, err := Parse(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return test
}

func TestTree(t *testing.T) {
	want := &Test{
		Name:   "MP+x",
		Memory: map[string]int64{"x": 1, "y": -2, "z": 0},
		Threads: []Thread{{Position{7, 1}, map[string]int64{"r": 0, "s": 16}, []Statement{&If{
			Position{9, 3}, &Load{Position{9, 7}, "y", event.Plain},
			[]Statement{&Store{Position{9, 11}, "x", &Register{Position{9, 27}, "s"}, event.SeqCst}},
			[]Statement{&Assign{Position{10, 14}, "r", &Load{Position{10, 18}, "x", event.Acquire}}},
		}}}},
		Shown:      []Variable{{InMemory, "y"}},
		Filter:     &And{},
		Quantifier: NotExists,
		Condition:  &And{[]Formula{&Not{&Equals{Variable{0, "r"}, 1}}, &Equals{Variable{InMemory, "x"}, 2}}},
	}
	if got := mustParse(t, sample); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
}

func TestHowTheFileWasSavedChangesNothing(t *testing.T) {
	inUTF16 := func(text string, order binary.AppendByteOrder) string {
		var encoded []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			encoded = order.AppendUint16(encoded, unit)
		}
		return string(encoded)
	}
	for name, text := range map[string]string{
		"CRLF":               strings.ReplaceAll(sample, "\n", "\r\n"),
		"CR":                 strings.ReplaceAll(sample, "\n", "\r"),
		"byte-order mark":    "\ufeff" + sample,
		"tabs":               strings.ReplaceAll(sample, " ", "\t"),
		"no last newline":    strings.TrimSpace(sample),
		"Latin-1 in comment": strings.Replace(sample, "nested", "imbriqu\xe9", 1),
		"UTF-16 LE":          inUTF16("\ufeff"+sample, binary.LittleEndian),
		"UTF-16 BE, no mark": inUTF16(sample, binary.BigEndian),
	} {
		t.Run(name, func(t *testing.T) {
			if got, want := mustParse(t, text), mustParse(t, sample); !reflect.DeepEqual(got, want) {
				t.Errorf("got %+v\nwant %+v", got, want)
			}
		})
	}
}

// body puts code on line 4, from column 1.
func body(code string) string { return "C T\n{}\nP0(int* x, int* y) { int r;\n" + code + "\n}\n" }

var faults = map[string]string{
	"":                       `1:1: expected "C"`,
	"AArch64 MP\n{}":         "only tests in C",
	"C\n{}":                  "1:2: expected a space and the test's name",
	"C a\x1b[2Jb\n{}":        `1:3: the name "a\x1b[2Jb"`,
	"C T\nP0() {}":           "2:1: expected the initial state",
	"C T\n\"open\n{}":        "2:1: this description has no closing",
	"C T\n(* open\n{}":       `2:1: this comment has no "*)"`,
	"C T\nVariant=lkmm\n{}":  `2:1: the variant "lkmm"`,
	"C T\n\x1b[1m{}":         `2:1: expected the initial state, which starts with "{", or a line key=value; found "\x1b[1m{}"`,
	"C T\n{}":                "2:3: expected thread P0",
	"C T\n{} P0() {} P2(){}": "2:12: expected thread P1",
	"C T\n{} P0() {":         `2:10: expected "}", found the end of the file`,
	"C T\n{x=1 y=2}":         `2:6: expected ";"`,
	"C T\n{x=1; [x]=2}":      "2:7: x has an initial value already",
	"C T\n{x=y}":             "2:4: pointers as values",
	"C T\n{int *p = &x}":     "2:6: pointers as values",
	"C T\n{int a[2]}":        "2:7: arrays",
	"C T\n{1:r=1} P0() {}":   "2:2: there is no thread P1",
	"C T\n{x=2147483648}":    "2:4: 2147483648 does not fit in 32 bits",
	"C T\n{x=010}":           "2:4: \"010\" is octal",
	"C T\n{x=1e3}":           "2:4: \"1e3\" is not a decimal",
	"C T\n{x=1.5}":           `2:5: expected ";"`,
	"C T\n{} P0(int** p){}":  "2:11: pointers as values",
	"C T\n{} P0(float* p){}": "2:7: expected an integer type",

	"C T\n{} P0(spinlock_t* l){}":                 "2:7: Linux primitives",
	"C T\nVariant=S128\n{x=9223372036854775808}":  "3:4: values past 64 bits",
	body("while (*x) {}"):                         `4:1: loops are not supported, and "while"`,
	body("r = READ_ONCE(*x);"):                    `4:5: Linux primitives are not supported, and "READ_ONCE"`,
	body("smp_mb();"):                             "4:1: Linux primitives",
	body("r = x;"):                                "4:5: pointers as values",
	body("x = 1;"):                                "4:1: pointers as values",
	body("*r = 1;"):                               "4:2: pointers as values",
	body("*z = 1;"):                               `4:2: "z" is not a parameter of P0`,
	body("r = s;"):                                `4:5: "s" is not a register`,
	body("r = f(1);"):                             `4:5: the function "f"`,
	body("r = (char)1;"):                          "4:5: casts",
	body("r = r ? 1 : 2;"):                        "4:7: the operator ?:",
	body("r = 1"):                                 `5:1: expected ";", found "}"`,
	body("*x++;"):                                 `4:3: expected ";"`,
	body("r + 1 = 2;"):                            `4:7: expected ";"`,
	body("/*é*/\tr = \u202e;"):                    `4:11: unexpected character "\u202e"`,
	body("atomic_load_explicit(x);"):              `4:23: expected ","`,
	body("atomic_thread_fence(seq_cst);"):         "4:21: expected a memory order",
	body("r = atomic_store(x, 1);"):               "4:5: \"atomic_store\" gives no value",
	body("r = *y + atomic_exchange(x, 1);"):       "4:8: only simple loads may be unsequenced",
	body("r = (*x && *y) + *y;"):                  "4:16: only simple loads may be unsequenced",
	body("atomic_compare_exchange_weak(x,&r,1);"): "4:32: pointers as values",
	body("atomic_compare_exchange_weak(x,y,*y);"): "4:34: an access in the new value",

	body("atomic_thread_fence(memory_order_consume);"): "4:21: memory_order_consume is not supported",

	body("") + "exists 1:r=0":          "6:8: there is no thread P1",
	body("") + "exists 0:x=0":          "6:8: pointers as values",
	body("") + "exists (x=0":           `6:12: expected ")"`,
	body("") + "exists x=0 && y=0":     `6:12: expected the end of the file, found "&&"`,
	body("") + "exists x=0 exists y=0": "6:12: expected the end of the file",
	body("") + "exist x=0":             `6:1: expected "exists"`,
}

func TestFaults(t *testing.T) {
	for text, want := range faults {
		if _, err := Parse(strings.NewReader(text)); !errors.As(err, new(*Error)) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q, for\n%s", err, want, text)
		}
	}
}

func TestLimits(t *testing.T) {
	threads := func(n int) string {
		text := []byte("C T\n{}\n")
		for i := range n {
			text = fmt.Appendf(text, "P%d() {}\n", i)
		}
		return string(text)
	}
	mustParse(t, threads(MaxThreads))
	mustParse(t, body(strings.Repeat("*x;", MaxAccesses)))
	mustParse(t, body("")+"exists "+strings.Repeat(`x=1 /\ `, 10*MaxDepth)+"true")
	deep := func(text string) string { return strings.Repeat(text, 100_000) }
	for want, texts := range map[string][]string{
		"at most 256 threads":    {threads(MaxThreads + 1)},
		"at most 4096 accesses":  {body(strings.Repeat("*x;", MaxAccesses+1))},
		"at most 4096 terms":     {body("") + "locations [" + deep("x;"), body("") + "exists " + deep(`true/\`)},
		"at most 1048576 bytes":  {body(strings.Repeat(" ", MaxBytes))},
		"at most 255 characters": {body(deep("r")), "C " + deep("T")},
		"at most 200 deep": {
			body(deep("{")), body(deep("(")), body(deep("!")), body(deep("1+")), body(deep("if(1)")), body("*" + deep("(")),
			body("") + "exists" + deep("("), body("") + "exists" + deep("~"), body("") + "exists " + deep("x=1=>"),
		},
	} {
		for _, text := range texts {
			if _, err := Parse(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q, for %.60q", err, want, text)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(sample)
	for text := range faults {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		test, err := Parse(strings.NewReader(text))
		var printed string
		if err != nil {
			printed = err.Error()
		} else if printed = test.Name; printed == "" || len(test.Threads) == 0 {
			t.Errorf("accepted %+v", test)
		}
		if !utf8.ValidString(printed) || strings.ContainsFunc(printed, unicode.IsControl) {
			t.Errorf("%q would be printed", printed)
		}
		if fault, found := errors.AsType[*Error](err); found && (fault.Line < 1 || fault.Column < 1) {
			t.Errorf("%v has no position", fault)
		}
	})
}
