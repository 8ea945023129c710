package org.copeflow.spacetime;

/** A calendar with a run's start date. Days count from 0 at the start. */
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

    /** The year, with its fraction, so many days into the run. */
    public double year(double day) {
        return date((int) day).year() + calendar.fractionOfYear(dayNumber(0) + day);
    }

    public int dayOfYear(int day) {
        return calendar.dayOfYear(dayNumber(day));
    }

    /** The day on which the run is so many years old. */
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

    /** The start of the next interval. Intervals count from 1 January, and a year's last takes the days left over. */
    public int nextInterval(int day, int intervalDays) {
        int intoYear = dayOfYear(day) - 1;
        int yearLength = calendar.yearLength(date(day).year());
        int end = (intoYear / intervalDays + 1) * intervalDays;
        return day - intoYear + (end + intervalDays > yearLength ? yearLength : end);
    }
}
