package wake

import "golang.org/x/sys/windows"

var flush = windows.NewLazySystemDLL("kernel32.dll").NewProc("FlushProcessWriteBuffers")

func registerBarrier() bool { return flush.Find() == nil }

// processBarrier has every running thread of the process execute a full fence.
func processBarrier() bool {
	_, _, _ = flush.Call() // it has no result, and cannot fail
	return true
}
