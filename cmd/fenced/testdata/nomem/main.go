// Nomem has nothing to record.
package main

func main() {}
