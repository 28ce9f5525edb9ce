package dev.teleopd.app.service;

import dev.teleopd.support.DurationHistogram;
import dev.teleopd.support.Text;
import java.util.List;

/** A page in Prometheus's text format. Each sample belongs to the metric that was last begun. */
final class PrometheusText {
    private final StringBuilder text = new StringBuilder();
    private String name = "";

    PrometheusText gauge(String metric, String help) {
        return begin(metric, "gauge", help);
    }

    PrometheusText counter(String metric, String help) {
        return begin(metric, "counter", help);
    }

    void histogram(String metric, String help, DurationHistogram histogram) {
        begin(metric, "histogram", help);
        List<Double> bounds = histogram.bounds();
        long count = 0;
        for (int bucket = 0; bucket <= bounds.size(); bucket++) {
            count += histogram.count(bucket);
            line("_bucket" + label("le", bucket < bounds.size() ? Text.number(bounds.get(bucket)) : "+Inf"), count);
        }
        line("_sum", histogram.sum());
        line("_count", count);
    }

    void sample(Number value) {
        line("", value);
    }

    void sample(String label, String labelValue, Number value) {
        line(label(label, labelValue), value);
    }

    @Override
    public String toString() {
        return text.toString();
    }

    private PrometheusText begin(String metric, String type, String help) {
        name = metric;
        text.append("# HELP %s %s\n# TYPE %s %s\n".formatted(name, help, name, type));
        return this;
    }

    private void line(String suffix, Number value) {
        text.append(name).append(suffix).append(' ').append(value).append('\n');
    }

    private static String label(String label, String value) {
        return "{" + label + "=\""
                + value.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + "\"}";
    }
}
