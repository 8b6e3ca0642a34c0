package replay

import (
	"github.com/fenced-go/fenced/internal/logic"
	"github.com/fenced-go/fenced/spec/builtin"
)

var builtins = builtin.All()

// attachMuted follows a primitive whose spec was left out of the check. Only the
// spec knows what callers hand over, and without that a correct program races.
func (r *Replay) attachMuted(o *object) {
	if r.config.Strict {
		return
	}
	for _, s := range builtins {
		if s.Name() == o.specName {
			o.monitor, o.muted = s.Monitor(mutedJudge{&r.judge}, o.fields), true
		}
	}
}

type mutedJudge struct{ *judge }

func (mutedJudge) Fail(logic.Failure) {}

func (mutedJudge) Skip(string) {}
