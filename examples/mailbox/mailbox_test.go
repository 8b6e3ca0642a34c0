//go:build fenced

package mailbox_test

import (
	"bytes"
	"runtime"
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/examples/mailbox"
)

func TestMailboxMeetsItsSpec(t *testing.T) {
	checker.Check(t, func() {
		var m mailbox.Mailbox[string]
		wait := checker.Go(func() { m.Send("hello") })
		defer wait()
		for {
			if letter, ok := m.TryReceive(); ok {
				if letter != "hello" {
					t.Errorf("received %q", letter)
				}
				return
			}
			runtime.Gosched()
		}
	}, checker.WithSpecs(mailboxSpec))
}

func TestSecondLetterIsAViolation(t *testing.T) {
	var trace bytes.Buffer
	if err := checker.Record(&trace, func() {
		var m mailbox.Mailbox[int]
		m.Send(1)
		m.Send(2)
	}); err != nil {
		t.Fatal(err)
	}
	report, err := checker.Replay("two letters", &trace, checker.WithSpecs(mailboxSpec))
	if err != nil {
		t.Fatal(err)
	}
	if len(report.Violations) != 1 || report.Violations[0].Kind != "second-letter" {
		t.Fatal(report)
	}
}

func TestEveryExecutionDeliversTheLetter(t *testing.T) {
	checker.Explore(t, func() {
		var m mailbox.Mailbox[string]
		checker.Go(func() { m.Send("hello") })
		letter, ok := m.TryReceive()
		for !ok {
			letter, ok = m.TryReceive()
		}
		if letter != "hello" {
			t.Errorf("received %q", letter)
		}
	}, checker.WithSpecs(mailboxSpec))
}
