/** What a run leaves behind: its folder, solution.nc, report.csv and the JSON object. */
package dev.lobatto.io.result;
