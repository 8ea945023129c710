package org.copeflow.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times the plain C implementation. Every year costs it the same, so one year gives its speed. */
record Baseline(Path checkout) {
    private static final Pattern RESULT = Pattern.compile("(\\d+) cells;.* (\\d+) cell-years/s");

    /** On the published grid, in cell-years a second. */
    double speed(String species, int threads, int cells) throws IOException, InterruptedException {
        String script =
                checkout.resolve("benchmarks/baseline/basin_baseline.py").toString();
        var command = new ProcessBuilder("/usr/bin/python3", "-B", script, "--species", species, "--years", "1");
        command.environment().put("OMP_NUM_THREADS", Integer.toString(threads));
        Process process = command.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        Matcher result = RESULT.matcher(output);
        if (process.waitFor() != 0 || !result.find() || Integer.parseInt(result.group(1)) != cells) {
            throw new IllegalStateException(
                    "the baseline failed, or did not step the same " + cells + " cells:\n" + output);
        }
        System.out.println("C baseline, " + species + ", threads " + threads + ": " + result.group());
        return Double.parseDouble(result.group(2));
    }
}
