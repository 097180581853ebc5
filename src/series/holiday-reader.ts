// A program: takes the code of a country, a first year and a last, and prints a `HolidayAnswer` as JSON.

import { publicHolidays } from "./public-holidays.js";

const [code, firstYear, lastYear] = process.argv.slice(2);
process.stdout.write(JSON.stringify(publicHolidays(code, Number(firstYear), Number(lastYear))));
