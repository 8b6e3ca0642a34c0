//go:build !linux && !windows

package wake

func registerBarrier() bool { return false }

func processBarrier() bool { return false }
