package wake

import "golang.org/x/sys/unix"

// Commands of membarrier(2), since Linux 4.14.
const (
	privateExpedited         = 1 << 3
	registerPrivateExpedited = 1 << 4
)

func registerBarrier() bool { return membarrier(registerPrivateExpedited) }

// processBarrier has every running thread of the process execute a full fence.
func processBarrier() bool { return membarrier(privateExpedited) }

func membarrier(command uintptr) bool {
	_, _, errno := unix.Syscall(unix.SYS_MEMBARRIER, command, 0, 0)
	return errno == 0
}
