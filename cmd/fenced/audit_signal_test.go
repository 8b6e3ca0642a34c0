//go:build unix && !fenced && !race && !purego

package main

import (
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func TestAnInterruptedAuditIsUndecided(t *testing.T) {
	marks := t.TempDir()
	run := fenced(t, "audit", audited+"waiting")
	run.Env = append(run.Env, "MARKS="+marks)
	run.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	must(t, run.Start())
	for giveUp := time.Now().Add(5 * time.Minute); !exists(filepath.Join(marks, "waiting")) && time.Now().Before(giveUp); {
		time.Sleep(10 * time.Millisecond)
	}
	must(t, syscall.Kill(-run.Process.Pid, syscall.SIGINT))
	run.exits(3).prints("1 of 1 weakenings were not tried").warns("interrupted")
}
