// deno-fmt-ignore-file
import { latin1 } from "./bytes.ts";

const A = { auto: true };
const TWO = '[{"name":"x","n":1},{"name":"y","n":2}]';
const BANK = "Date,Action,Amount\n2024-01-02,Buy,-10.5\n2024-01-03,Sell,4\n";
const BANKED = '{"Date":"2024-01-02","Action":"Buy","Amount":-10.5},{"Date":"2024-01-03","Action":"Sell","Amount":4}';
const PAYMENTS = "Time,Party,Amount\n10:00,Ann,1\n11:00,Bob,2\n";
const PAID = '[{"Time":"10:00","Party":"Ann","Amount":1},{"Time":"11:00","Party":"Bob","Amount":2}]';
const FUNDS = "Account,Fund,Shares\n11,Alpha,5\n\n\nDay,Fund,Price,Fee\n1,Alpha,2,0\n2,Beta,3,1\n";
const PRICES = '[{"Day":1,"Fund":"Alpha","Price":2,"Fee":0},{"Day":2,"Fund":"Beta","Price":3,"Fee":1}]';

/** A table of one column `v` beside a label, and the records that its values give. */
const column = (cells, name = "v") => `k\t${name}\n${cells.map((cell) => `x\t${cell}\n`).join("")}`;
const records = (values, name = "v") => `[${values.map((value) => `{"k":"x","${name}":${value}}`)}]`;
const TAB = { auto: true, delimiter: "\t" };
const reads = (what, cells, values, warnings = [], options = TAB) => [what, column(cells), options, records(values), warnings];
const stays = (what, cells, warnings = [], name = "v") =>
  [`${what} stay text`, column(cells, name), TAB, records(cells.map((cell) => JSON.stringify(cell)), name), warnings];

/** Misreads, which are corrected with and without `auto`. */
const misreads = [
  ["a quote does not make apostrophes join rows", "id\tnote\n1\t\"Hi\" he said\n2\t'tis cold\n3\tthe kids'\n", {},
    `[{"id":1,"note":"\\"Hi\\" he said"},{"id":2,"note":"'tis cold"},{"id":3,"note":"the kids'"}]`, ["dialect", ["dialect", /quote ""/]]],
  ["nor between commas", "id,note\n1,\"Hi\" he said\n2,'tis cold\n3,the kids'\n", {}, { code: "invalid-csv", line: 2 }],
  ["dots that group in one column are no decimal points in the next", "a,b\n1.700.000,914.000\n1.900.000,753.000\n", {},
    '[{"a":"1.700.000","b":"914.000"},{"a":"1.900.000","b":"753.000"}]', [["ambiguous", /decimal to ","$/], "ambiguous"]],
  ["with auto they group there too", "a,b\n1.700.000,914.000\n1.900.000,753.000\n", A, '[{"a":1700000,"b":914000},{"a":1900000,"b":753000}]', ["dialect"]],
  ["the dots of an address group nothing", "ip,s\n192.168.100.200,1.250\n", A, '[{"ip":"192.168.100.200","s":1.250}]'],
  ["the only row with a separator too many", "id,name,city,note\n1,Ann,Oslo,\n2,,Bob,Cork,\n3,Cy,Rome,\n", {}, { code: "row-too-long", line: 3 }],
  ["that row, skipped", "id,name,note\n1,Ann,\n2,,Bob,\n3,Cy,\n", { auto: true, badRows: "skip" }, '[{"id":1,"name":"Ann","note":null},{"id":3,"name":"Cy","note":null}]', [["bad-row", /line 3/]]],
  ["a separator too many after a cell that is always filled", "name,n\nx,1\ny,2,\n", {}, TWO, ["skipped"]],
  ["a last column without a name, of empty strings", 'name,n,\nx,1,""\ny,2,\n', {}, TWO, ["skipped"]],
  ["that column where all is quoted", '"name","n",""\n"x","1",""\n"y","2",""\n', A, TWO, ["skipped"]],
  ["an empty string beyond the header", 'name,n\nx,1\ny,2,""\n', {}, { code: "row-too-long", line: 3 }],
  ["a title of one word above a table of text", "People,,\na,b,c\nx,y,z\n", {}, '[{"a":"x","b":"y","c":"z"}]', ["skipped"]],
  ["a repeated name that ends in a dot", "Buy,Cur.,Sell,Cur.\n1,BTC,2,EUR\n", {}, '[{"Buy":1,"Cur.":"BTC","Sell":2,"Cur._2":"EUR"}]', ["header"]],
  ["that name with auto", "Buy,Cur.,Sell,Cur.\n1,BTC,2,EUR\n", A, '[{"Buy":1,"Cur.":"BTC","Sell":2,"Cur._2":"EUR"}]', ["header"]],
  ["an escaped dot with auto", "a\\.b,c\n1,2\n", A, '[{"a.b":1,"c":2}]'],
  ["a key _2 that was written", "t._1,t._2\n1,2\n", {}, '[{"t":{"_1":1,"_2":2}}]'],
  ["padded notes", `Statement,,\nName: [Test],,\n,,\n---list---,,\n${PAYMENTS}`, {}, PAID, [["skipped", /Lines 1 to 4/]]],
  ["a title outside the first cell", `,Statement,\n${PAYMENTS}`, {}, PAID, ["skipped"]],
  ["that title groups nothing", `,Statement,\n${PAYMENTS}`, A, PAID, ["skipped"]],
  ["notes narrower than the table", `Account,12\nOwner,Ann Lee\n${PAYMENTS}`, {}, PAID, ["skipped"]],
  ["a title and a footer", `Statement,,\n${PAYMENTS}\nPrinted by Ann,,\n`, A, PAID, ["skipped", "skipped", ["skipped", /Line 6 .*note/]]],
  ["a small table above a wider one", FUNDS, {}, PRICES, ["skipped", ["skipped", /Table 1 of 2.*"Account,Fund,Shares".*table to 1/]]],
  ["the only row", "10 Feb 18,Shop,Visa,20.59\n", {}, "[]", [["header", /only row.*header to false/]]],
  ["a header alone is no data", "day,shop\n", {}, "[]"],
  ["short GBK text", latin1("a,b\n1,\xb1\xb1\xbe\xa9\n"), {}, { code: "invalid-encoding", message: /encoding to "gbk"$/ }],
  ["short text that is GBK or Korean", latin1("a,b\n1,\xb0\xb2\xbb\xd5\n"), A, { code: "invalid-encoding", message: /"euc-kr" or "gbk"/ }],
  ["short Korean text", latin1("a,b\n1,\xbc\xad\xbf\xef\n"), A, '[{"a":1,"b":"서울"}]', [["encoding", /euc-kr/]]],
  ["spaces after separators, where the types are given", 'a,b\n1, "x"\n2, "y"\n', { delimiter: ",", types: "string" }, '[{"a":"1","b":"x"},{"a":"2","b":"y"}]', ["dialect"]],
  ["2,53 has no thousands", 'a,b\n"2,53",x\n', {}, '[{"a":"2,53","b":"x"}]', [["ambiguous", /"2,53" is in quotes .*decimal to ","$/]]],
];

const ends = [
  ["a total", `${BANK}Transactions Total,,-6.5\n`, A, `[${BANKED}]`, [["skipped", /Line 4 .*total.*dropLines to ""/]]],
  ["a total is a record without auto", "name,n\nx,1\ny,2\nTotal,3\n", {}, '[{"name":"x","n":1},{"name":"y","n":2},{"name":"Total","n":3}]', [["ambiguous", /"Total,3".*line 4.*auto/]]],
  ["a total that its sum shows", "name,n\nx,1\ny,2\nTotal,3\n", A, TWO, ["skipped"]],
  ["a total without a label", `${BANK},,-6.5\n`, A, `[${BANKED}]`, ["skipped"]],
  ["a total in any language", `${BANK}Jumla,,-6.5\n`, A, `[${BANKED}]`, ["skipped"]],
  ["a closing balance", `${BANK}Closing balance,,93.5\n`, A, `[${BANKED}]`, ["skipped"]],
  ["dropLines turns the guess off", "name,n\nx,1\ny,2\nTotal,3\n", { auto: true, dropLines: "" }, '[{"name":"x","n":1},{"name":"y","n":2},{"name":"Total","n":3}]'],
  ["dropLines", 'name,n\nx,1\n"open\ny,2\nz,3\nq,4\n', { dropLines: "5-, 3" }, TWO],
  ["dropLines that are no lines", "a\n", { dropLines: "4-2" }, { code: "invalid-option" }],
  ["a company called Total", "name,n\nShell,3\nBP,4\nTotal,5\n", A, '[{"name":"Shell","n":3},{"name":"BP","n":4},{"name":"Total","n":5}]', [["ambiguous", /not the sum.*dropLines to "4-"/]]],
  ["totals by group are records", "sex,n\nm,1\nf,2\nTotal,3\nm,4\n", A, '[{"sex":"m","n":1},{"sex":"f","n":2},{"sex":"Total","n":3},{"sex":"m","n":4}]'],
  ["a last record with only a code", "sku,n,m\n1,1,1\n2,2,2\nMISC,,\n", { ...A, types: { sku: "string" } }, '[{"sku":"1","n":1,"m":1},{"sku":"2","n":2,"m":2},{"sku":"MISC","n":null,"m":null}]'],
  ["an opening balance", "Date,Action,Amount\nOpening balance,,9\n2024-01-02,Buy,-10.5\n2024-01-03,Sell,4\n", A, `[${BANKED}]`, ["skipped"]],
  ["a payment to it", `${BANK}2024-01-04,Total,-6.5\n`, A, `[${BANKED},{"Date":"2024-01-04","Action":"Total","Amount":-6.5}]`],
  ["a last record that is the sum by chance", "name,n\nx,1\ny,2\nz,3\n", A, '[{"name":"x","n":1},{"name":"y","n":2},{"name":"z","n":3}]'],
  ["a last record with only its date", `${BANK}2024-01-04,,\n`, A, `[${BANKED},{"Date":"2024-01-04","Action":null,"Amount":null}]`],
  ["a last record with only its amount", `${BANK},,7\n`, A, `[${BANKED},{"Date":null,"Action":null,"Amount":7}]`],
  ["a last record with only its name", "name,n,c\nx,1,a\ny,2,b\nCy Young,,\n", A, '[{"name":"x","n":1,"c":"a"},{"name":"y","n":2,"c":"b"},{"name":"Cy Young","n":null,"c":null}]'],
  ["a short last record", "name,n\nx,1\ny,2\nz\n", A, '[{"name":"x","n":1},{"name":"y","n":2},{"name":"z","n":null}]', ["short-row"]],
  ["a disclaimer with commas", `${BANK}\nPrices, fees, taxes, and rates may change\nAsk us\n`, A, `[${BANKED}]`, ["skipped", ["skipped", /Lines 5 to 6/]]],
  ["a source", "name,n\nx,1\ny,2\nSource: survey,\n", A, TWO, ["skipped"]],
  ["an end mark", "name,n\nx,1\ny,2\n*** END ***\n", A, TWO, ["skipped"]],
  ["a page line and the header again", "name,n\nx,1\nPage 1 of 2\nname,n\ny,2\nPage 2 of 2\n", A, TWO, ["skipped", "skipped", "skipped"]],
  ["a subtotal", "Date,Action,Amount\n2024-01-02,Buy,-10.5\nSubtotal,,-10.5\n2024-01-03,Sell,4\n", A, `[${BANKED}]`, ["skipped"]],
  ["joined files with titles and totals", "Report 1\nname,n\nx,1\nTotal,1\nReport 2\nname,n\ny,2\nTotal,2\n", A, TWO, ["skipped", "skipped", "skipped", "skipped", "skipped"]],
  ["joined files of text", "a,b\nx,y\na,b\np,q\n", A, '[{"a":"x","b":"y"},{"a":"p","b":"q"}]', ["skipped"]],
  ["joined files of text without auto", "a,b\nx,y\na,b\np,q\n", {}, '[{"a":"x","b":"y"},{"a":"a","b":"b"},{"a":"p","b":"q"}]', [["ambiguous", /header again.*line 3.*auto/]]],
  ["a table below without auto", "name,n\nx,1\n\ncity,size\nOslo,7\n", { types: "string" }, '[{"name":"x","n":"1"},{"name":"city","n":"size"},{"name":"Oslo","n":"7"}]', [["ambiguous", /Table 2 of 2.*table to 2/], "skipped"]],
  ["the main table", FUNDS, A, PRICES, ["skipped", "skipped"]],
  ["another table", FUNDS, { table: 1 }, '[{"Account":11,"Fund":"Alpha","Shares":5}]', ["skipped", ["skipped", /Lines 5 to the end/]]],
  ["a table that is not there", FUNDS, { table: 3 }, { code: "not-found", message: /table to 1 or 2/ }],
  ["a table of the same width below", "name,n\nx,1\ny,2\n\ncity,size\nOslo,7\n", A, TWO, [["skipped", /Table 2 of 2/], "skipped", "skipped"]],
  ["a blank line parts no table", "name,n\nx,1\n\ny,2\n", A, TWO, ["skipped"]],
];

const heads = [
  ["units", "depth,time\nm,s\n1,2\n", A, '[{"depth":1,"time":2}]', [["skipped", /units.*unitRows to 0/]]],
  ["units without auto", "depth,time\nm,s\n1,2\n", { types: "string" }, '[{"depth":"m","time":"s"},{"depth":"1","time":"2"}]', [["ambiguous", /units.*auto/]]],
  ["unitRows", "depth,time\nm,s\n1,2\n", { unitRows: 1 }, '[{"depth":1,"time":2}]'],
  ["a first record with words for its numbers", "name,a,b,c\nAnn,sick,sick,sick\nBob,1,2,3\n", { auto: true, types: "string" }, '[{"name":"Ann","a":"sick","b":"sick","c":"sick"},{"name":"Bob","a":"1","b":"2","c":"3"}]'],
  ["a group", ",Sales,\nDate,North,South\n2024-01-02,1,2\n", A, '[{"Date":"2024-01-02","Sales":{"North":1,"South":2}}]', [["header", /headerRows to 1/]]],
  ["a group without auto", ",Sales,\nShop,North,South\nx,1,2\n", {}, '[{"Shop":"x","North":1,"South":2}]', ["skipped", ["header", /may group.*auto/]]],
  ["groups over repeated names", "Shop,2023,,2024,\n,In,Out,In,Out\nx,1,2,3,4\n", A, '[{"Shop":"x","2023.In":1,"2023.Out":2,"2024.In":3,"2024.Out":4}]', ["header"]],
  ["groups that are written out", ",Sales,Sales\nShop,North,South\nx,1,2\n", A, '[{"Shop":"x","Sales":{"North":1,"South":2}}]', ["header"]],
  ["headerRows", ",Sales,\nShop,North,South\nx,1,2\n", { headerRows: 2, nest: false }, '[{"Shop":"x","Sales.North":1,"Sales.South":2}]'],
  ["no header", "10 Feb 18,Shop,20.59\n", A, '[{"column_1":"2018-02-10","column_2":"Shop","column_3":20.59}]', [["header", /header to true/]]],
  ["a header that is given beats that guess", "x,1\ny,2\n", { auto: true, header: true }, '[{"x":"y","1":2}]'],
  ["the axis of a matrix gives names", ",0,1\n0,5,4\n1,7,6\n", A, '[{"column_1":0,"0":5,"1":4},{"column_1":1,"0":7,"1":6}]', ["header"]],
  ["a statement without records", "Account: 123\nDate,Payee,Amount\n", A, "[]", ["skipped"]],
  ["years are names", "land,2023,2024\nx,1,2\n", A, '[{"land":"x","2023":1,"2024":2}]'],
  ["a header that is a cell short", "day,n\n1,2,x\n3,4,y\n", A, '[{"day":1,"n":2,"column_3":"x"},{"day":3,"n":4,"column_3":"y"}]', ["header"]],
  ["that header without auto", "day,n\n1,2,x\n3,4,y\n", {}, { code: "row-too-long", message: /skipLines to 1 .*auto to true/ }],
  ["names of rows, as R writes them", "mpg,cyl\nMazda,21,6\nFiat,32,4\n", A, '[{"column_1":"Mazda","mpg":21,"cyl":6},{"column_1":"Fiat","mpg":32,"cyl":4}]', ["header"]],
  ["one long row is still a fault", "name,city,n\nx,Oslo,1\ny,Cork, IE,2\nz,Rome,3\n", A, { code: "row-too-long", line: 3 }],
  ["a header in a comment", "# Station 4\n# name;n\nx;1\ny;2\n", A, TWO, ["dialect", "skipped"]],
  ["a column called #", "#,n\n1,2\n", A, '[{"#":1,"n":2}]'],
];

const amounts = [
  reads("commas that group", ["75,307.72", "5"], [75307.72, 5]),
  reads("dots that group", ["1.234,56", "7,5"], [1234.56, 7.5], ["dialect"]),
  reads("spaces that group", ["274 000", "1\u00a0200"], [274000, 1200]),
  reads("apostrophes that group", ["1'234.5"], [1234.5]),
  reads("Indian groups", ["12,34,567.5"], [1234567.5]),
  reads("a plus", ["+50,00", "-3,10"], ["50.00", "-3.10"], ["dialect"]),
  reads("brackets and a currency", ["($87.65)", "$1,200.00", "-$3"], [-87.65, "1200.00", -3], [["ambiguous", /without its "\$"/]]),
  reads("a minus at the end", ["12.30-", "4.00"], ["-12.30", "4.00"]),
  reads("a currency at the end", ["5,50 €", "1.000,00 €"], ["5.50", "1000.00"], ["ambiguous", "dialect"]),
  reads("padding in quotes", ['"  12.5 "', '"3"'], [12.5, 3]),
  reads("marks for nothing", ["1", "N/A", "--"], [1, null, null], [["ambiguous", /"N\/A".*null/]]),
  reads("the same forms, where the type is given", ["($87.65)", "1,200.5", "12.30-", "n/a"], [-87.65, 1200.5, "-12.30", null], [], { delimiter: "\t", types: { v: "number" } }),
  reads("a second currency, where the type is given", ["$1", "€2"], [1, '"€2"'], ["mixed-types"], { delimiter: "\t", types: { v: "number" } }),
  reads("amounts without auto", ["$5.00"], ['"$5.00"'], [["ambiguous", /amounts.*auto to true/]], { delimiter: "\t" }),
  ["numbers in quotes below a bare header", 'name,n\n"x","1"\n"y","2"\n', A, TWO],
  ["digits that were quoted to stay text", 'name,n\nx,"1"\ny,"2"\n', A, '[{"name":"x","n":"1"},{"name":"y","n":"2"}]'],
  stays("two readings", ["1,234", "2,345"], [["ambiguous", /decimal to "\." or ","/]]),
  stays("codes", ["007", "1,200.5"]),
  stays("versions", ["1.2.3", "1.10.0"]),
  stays("versions that could be grouped", ["1.200.300"], [], "version"),
  stays("versions that could be decimals", ["1.10", "1.2"], [], "App version"),
  ["a conversion is no version", "k,conversion\nx,1.5\n", A, '[{"k":"x","conversion":1.5}]'],
  reads("more marks than numbers without auto", ["1", "NA", "NA"], ['"1"', '"NA"', '"NA"'], [["ambiguous", /with gaps.*auto/]], { delimiter: "\t" }),
  stays("phone numbers", ["+4930123456", "+1 555 123"]),
  stays("phone numbers in threes", ["555 123 456", "601 234 567"]),
  stays("calling codes", ["+1", "+44"]),
  stays("mixed currencies", ["$5.00", "€4.00"]),
  stays("invoice numbers", ["INV 1001", "INV 1002"]),
  stays("percentages", ["5%", "7.5%"]),
  stays("marks without a number", ["NA", "-"]),
];

const dates = [
  reads("days first", ["01/02/2024", "13/02/2024"], ['"2024-02-01"', '"2024-02-13"']),
  reads("months first, with times", ["1/2/24 1:05 PM", "2/13/24 12:00:30 AM"], ['"2024-01-02T13:05:00"', '"2024-02-13T00:00:30"']),
  reads("names of months", ["5 March 2024", "Oct 7, 1999", "03-Dez-21"], ['"2024-03-05"', '"1999-10-07"', '"2021-12-03"']),
  reads("years first, with a zone", ["2024/1/2 10:00:00.5 +0100"], ['"2024-01-02T10:00:00.5+01:00"']),
  reads("dateOrder", ["01/02/2024"], ['"2024-01-02"'], [], { ...TAB, dateOrder: "mdy" }),
  reads("the type date", ["31.01.2024", "20240201", "soon"], ['"2024-01-31"', '"2024-02-01"', '"soon"'], ["mixed-types"], { delimiter: "\t", types: { v: "date" } }),
  reads("dates without auto", ["13/02/2024"], ['"13/02/2024"'], [["ambiguous", /dates.*auto/]], { delimiter: "\t" }),
  stays("days or months", ["01/02/2024", "03/04/2024"], [["ambiguous", /dateOrder to "dmy" or "mdy"/]]),
  stays("days or years", ["21.04.08", "21.04.09"], [["ambiguous", /"ymd"/]]),
  stays("both orders", ["13/02/2024", "02/13/2024"]),
  stays("days that no month has", ["30/02/2024"]),
  stays("words that start as months do", ["12 Market 20"]),
];

const dialects = [
  ["a stray quote", 'name,n\n"Hi" he said,1\ny,2\n', A, '[{"name":"\\"Hi\\" he said","n":1},{"name":"y","n":2}]', [["bad-row", /line 2/]]],
  ["a stray quote in quotes", 'name,n\n"a 5" nail, bent",1\n', { strayQuotes: "keep" }, '[{"name":"a 5\\" nail, bent","n":1}]', ["bad-row"]],
  ["a stray quote before a quoted cell", 'a,b\n"x" y,"p,q"\n', A, '[{"a":"\\"x\\" y","b":"p,q"}]', ["bad-row"]],
  ["a quote that is never closed", 'name,n\n"x,1\ny,2\n', A, '[{"name":"\\"x","n":1},{"name":"y","n":2}]', ["bad-row"]],
  ["a stray quote whose row does not fit", 'name,n\nz,0\n"x,y" z,1\ny,2\n', A, { code: "invalid-csv", line: 3 }],
  ["a file that is cut off in a quote", 'n,name\n1,x\n2,"y', A, { code: "truncated" }],
  ["aligned numbers", "  yr  mm   rain\n1990   1   10.5 \n1990  12 -100.25\n", A, '[{"yr":1990,"mm":1,"rain":10.5},{"yr":1990,"mm":12,"rain":-100.25}]', ["dialect", "dialect"]],
  ["aligned words, with a gap", "FULL NAME  CITY      AGE\nAnn Lee    New York   31\nBob                   4\nCy         Rome       5\n", A,
    '[{"FULL NAME":"Ann Lee","CITY":"New York","AGE":31},{"FULL NAME":"Bob","CITY":null,"AGE":4},{"FULL NAME":"Cy","CITY":"Rome","AGE":5}]', ["dialect", "dialect"]],
  ["aligned", "name   n\nx      1\n y 2\n", { aligned: true }, TWO],
  ["aligned columns without auto", "a   b\n1   2\n30  4\n", {}, '[{"a   b":"1   2"},{"a   b":"30  4"}]', [["ambiguous", /columns.*auto/]]],
  ["addresses are one column", "address\n12 Main Street\n14 High Street\n", A, '[{"address":"12 Main Street"},{"address":"14 High Street"}]'],
  ["so are phone numbers", "phone\n555 123 4567\n555 987 6543\n", A, '[{"phone":"555 123 4567"},{"phone":"555 987 6543"}]'],
  ["a hash", "name#n\nx#1\ny#2\n", A, TWO, ["dialect"]],
  ["a hash without auto", "name#n\nx#1\n", {}, '[{"name#n":"x#1"}]', [["ambiguous", /"#".*auto/]]],
  ["a hash in text", "item\nNo #1\nNo #2\n", A, '[{"item":"No #1"},{"item":"No #2"}]'],
  ["a database's text", "1\ta\\nb\\tc\t\\N\n2\t\\\\N\t5\n\\.\n", A, '[{"column_1":1,"column_2":"a\\nb\\tc","column_3":null},{"column_1":2,"column_2":"\\\\N","column_3":5}]', ["dialect", "dialect", "header", "skipped"]],
  ["a database's text without auto", "a\tb\n1\t\\N\n", {}, '[{"a":1,"b":"\\\\N"}]', ["dialect", ["ambiguous", /database.*auto/]]],
  ["sqlText", 'a\tb\n"x\\\ny\t\n', { sqlText: true }, '[{"a":"\\"x\\ny","b":""}]'],
  ["Windows paths are no escapes", "n\tpath\n1\tC:\\new\\table\n", A, '[{"n":1,"path":"C:\\\\new\\\\table"}]', ["dialect"]],
];

const readBack = [
  ["excelText", 'a,b\n="007","=""1,5"""\n', A, '[{"a":"007","b":"1,5"}]'],
  ["excelText keeps digits text", 'a,b\n="12",1\n', { excelText: true }, '[{"a":"12","b":1}]'],
  ["excelText without auto", 'a,b\n="007",1\n', {}, '[{"a":"=\\"007\\"","b":1}]', [["ambiguous", /excelText to true/]]],
  ["indexes in brackets", "t[0].x,t[1].x,u[0]\n1,2,3\n4,,\n", A, '[{"t":[{"x":1},{"x":2}],"u":[3]},{"t":[{"x":4}],"u":[]}]'],
  ["indexes after dots", "t.0.x,t.1.x\n1,2\n", { nest: "paths" }, '[{"t":[{"x":1},{"x":2}]}]'],
  ["indexes without auto", "t[0].x,t[1].x\n1,2\n", {}, '[{"t[0].x":1,"t[1].x":2}]', [["ambiguous", /"t\[0\].x".*nest to "paths"/]]],
  ["keys that start with a digit", "u.48x48,u.16x16\na,b\n", A, '[{"u":{"48x48":"a","16x16":"b"}}]'],
  ["names with numbers in them", "pm2.5,x.1,v1.0,q[3],no2.5ug\n1,2,3,4,5\n", A, '[{"pm2.5":1,"x.1":2,"v1.0":3,"q[3]":4,"no2.5ug":5}]'],
  ["an object without a value", "id,geo.x,geo.y\n1,2,\n2,,\n", A, '[{"id":1,"geo":{"x":2,"y":null}},{"id":2,"geo":null}]'],
  ["emptyObjects", "id,geo.x\n2,\n", { auto: true, emptyObjects: "keep" }, '[{"id":2,"geo":{"x":null}}]'],
  ["rename as a function", "First Name,n\nx,1\n", { rename: (name, i) => i === 0 ? name.toLowerCase() : undefined }, '[{"first name":"x","n":1}]'],
  ["a function that gives one name twice", "a,b\n1,2\n", { rename: () => "c" }, { code: "conflict" }],
];

export const csvAuto = [...misreads, ...ends, ...heads, ...amounts, ...dates, ...dialects, ...readBack];
