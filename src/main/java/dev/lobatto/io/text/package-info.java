/** Text files as people save them: encodings, line ends and tables of numbers. */
package dev.lobatto.io.text;
