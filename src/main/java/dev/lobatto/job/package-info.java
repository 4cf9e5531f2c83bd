/** What the jobs share: how they are asked to run, their starts, and the checks and reports of their results. */
package dev.lobatto.job;
