/** What every plan shares: its interface, its errors and its warnings. */
package dev.lobatto.plan;
