#include "soak/plot.h"

enum { WIDTH = 480, HEIGHT = 190, LEFT = 48, RIGHT = 456, TOP = 10, BOTTOM = 166 };

typedef struct Axes {
    Seconds end;
    double top;
} Axes;

static double x_of(Axes axes, Seconds at)
{
    return LEFT + (RIGHT - LEFT) * at / axes.end;
}

static double y_of(Axes axes, double value)
{
    return BOTTOM - (BOTTOM - TOP) * value / axes.top;
}

/* 1, 2 or 5 times a power of ten, that covers `range` in at most `count` steps. */
static double round_step(double range, int count)
{
    const double power = pow(10, floor(log10(range / count)));
    const double ratio = range / count / power;
    return power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
}

static double largest(PlotValue *value, const Timeline *timeline)
{
    double most = 0;
    for (int i = 1; value && i < timeline->count; i++) {
        most = fmax(most, value(&timeline->samples[i - 1], &timeline->samples[i]));
    }
    return most;
}

static void write_grid(Axes axes, double value_step, FILE *out)
{
    for (int i = 0; i <= lround(axes.top / value_step); i++) {
        const double y = y_of(axes, i * value_step);
        fprintf(out,
                "<path class=grid d='M%d %.1fH%d'/><text x=%d y=%.1f text-anchor=end>%g</text>\n",
                LEFT, y, RIGHT, LEFT - 6, y + 4, i * value_step);
    }
    const Seconds unit = axes.end > 4 * 3600 ? 3600 : axes.end > 300 ? 60 : 1;
    const double step = round_step(axes.end / unit, 7);
    for (int i = 0; i * step * unit <= axes.end; i++) {
        fprintf(out, "<text x=%.1f y=%d text-anchor=middle>%g %s</text>\n",
                x_of(axes, i * step * unit), BOTTOM + 18, i * step,
                unit == 1    ? "s"
                : unit == 60 ? "min"
                             : "h");
    }
}

/* Each stretch starts with a line of no length, which shows a lone sample as a dot. */
static void write_line(const char *class, PlotValue *value, const Timeline *timeline, Axes axes,
                       FILE *out)
{
    fprintf(out, "<path class=%s d='", class);
    bool is_drawing = false;
    for (int i = 1; i < timeline->count; i++) {
        const double y = value(&timeline->samples[i - 1], &timeline->samples[i]);
        if (isfinite(y)) {
            fprintf(out, "%c%.1f %.1f%s", is_drawing ? 'L' : 'M',
                    x_of(axes, timeline->samples[i].at), y_of(axes, y), is_drawing ? "" : "h0");
        }
        is_drawing = isfinite(y);
    }
    fputs("'/>\n", out);
}

void plot_write(const Plot *plot, const Timeline *timeline, FILE *out)
{
    const double most =
        fmax(plot->min_top, fmax(largest(plot->value, timeline), largest(plot->peak, timeline)));
    const double step = round_step(most, 5);
    const Axes axes = {fmax(timeline->samples[timeline->count - 1].at, 0.1),
                       step * ceil(most / step)};
    fprintf(out, "<figure><figcaption><b>%s</b> %s</figcaption>\n", plot->title, plot->note);
    fprintf(out, "<svg viewBox='0 0 %d %d' role=img aria-label='%s over time'>\n", WIDTH, HEIGHT,
            plot->title);
    write_grid(axes, step, out);
    if (plot->limit > 0 && plot->limit <= axes.top) {
        fprintf(out, "<path class=limit d='M%d %.1fH%d'/>\n", LEFT, y_of(axes, plot->limit), RIGHT);
    }
    if (plot->peak) {
        write_line("peak", plot->peak, timeline, axes, out);
    }
    write_line("value", plot->value, timeline, axes, out);
    fputs("</svg></figure>\n", out);
}
