//go:build !amd64 || purego

package wordfmt

func rawKernel(int) kernel { return nil }

func hexKernel(int) kernel { return nil }

func decimalKernel(int) kernel { return nil }
