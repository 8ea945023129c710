package org.copeflow.spacetime;

/** Converts between dates and run days, which count from 0 on the run's start date. */
public record RunCalendar(CfCalendar calendar, CalendarDate start) {
    public static RunCalendar of(String calendar, String start) {
        return new RunCalendar(CfCalendar.named(calendar), CalendarDate.parse(start));
    }

    public int dayNumber(int day) {
        return calendar.dayNumber(start) + day;
    }

    public CalendarDate date(int day) {
        return calendar.date(dayNumber(day));
    }

    public int day(CalendarDate date) {
        return calendar.dayNumber(date) - dayNumber(0);
    }

    /** The decimal year, such as 2001.5, at a run day. */
    public double year(double day) {
        return date((int) day).year() + calendar.fractionOfYear(dayNumber(0) + day);
    }

    public int dayOfYear(int day) {
        return calendar.dayOfYear(dayNumber(day));
    }

    /** The run day of the start date so many years later, or of the next month's first if that date does not exist. */
    public int anniversary(int years) {
        return calendar.dayNumberOrNext(new CalendarDate(start.year() + years, start.month(), start.day()))
                - dayNumber(0);
    }

    public int nextAnniversary(int day) {
        int years = date(day).year() - start.year();
        return anniversary(years) > day ? anniversary(years) : anniversary(years + 1);
    }

    public int nextMonth(int day) {
        CalendarDate date = date(day);
        return calendar.monthStart(date.year(), date.month() + 1) - dayNumber(0);
    }

    /** The first day of the next interval. Intervals count from 1 January; a year's last absorbs the remainder. */
    public int nextInterval(int day, int intervalDays) {
        int intoYear = dayOfYear(day) - 1;
        int yearLength = calendar.yearLength(date(day).year());
        int end = (intoYear / intervalDays + 1) * intervalDays;
        return day - intoYear + (end + intervalDays > yearLength ? yearLength : end);
    }
}
