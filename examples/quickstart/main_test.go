package main

func Example() {
	main()
	// Output: optimal: f = 17.0140 at x = [1.0000 4.7430 3.8211 1.3794]
}
