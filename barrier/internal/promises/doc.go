// Package promises holds only tests. They use the public API alone, and each
// checks something that a user relies on, whatever the algorithm inside.
package promises
