package record

import "testing"

func TestParseFunction(t *testing.T) {
	for name, want := range map[string]function{
		"main.main":                        {},
		"main.Run":                         {exported: true},
		"example.com/box.New[...]":         {exported: true},
		"example.com/box.Box.Len":          {receiver: "example.com/box.Box", exported: true},
		"example.com/box.(*Box[...]).Put":  {receiver: "example.com/box.Box", exported: true},
		"example.com/box.(*Box).Écrire":    {receiver: "example.com/box.Box", exported: true},
		"example.com/box.(*Box).loop":      {receiver: "example.com/box.Box"},
		"example.com/box.(*Box).Put.func1": {receiver: "example.com/box.Box.Put"},
		"example.com/sync.Do":              {exported: true},
		"runtime.example.com/box.Do":       {exported: true},
		"runtime.gopanic":                  {relays: true},
		"sync.(*Cond).Wait":                {receiver: "sync.Cond", exported: true, relays: true},
		"":                                 {},
	} {
		if got := parseFunction(name); got != want {
			t.Errorf("%q is %+v, want %+v", name, got, want)
		}
	}
}
