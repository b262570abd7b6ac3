// Tables in the shapes that people have.

export const JIRA = `Summary,Issue key,Issue Type,Status,Priority,Reporter,Description,Custom field (Story Points),Custom field (Team),Parent key
Checkout,SHOP-1,Epic,To Do,High,reporter@example.org,A private remark,8,,
Pay by card,SHOP-2,Story,To Do,High,reporter@example.org,,5,,SHOP-1
Pay by invoice,SHOP-3,Story,Parked,Low,,,3,,SHOP-1
Search,SHOP-4,Story,To Do,Medium,,,,,
Sign in,SHOP-5,Story,Done,High,,,2,,
`;

export const FINNISH = "Tunnus,Kuvaus,Työmäärä,Hyöty\nT-1,Kirjaudu sisään,3,20\nT-2,Hae kirja,5,30\n";

export const VCF = `##fileformat=VCFv4.2
#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tearly\tlate\twild
1\t10\tfirst\tA\tG\t.\tPASS\t.\tGT\t0|1\t1|0\t1|1
1\t20\tsecond\tC\tT\t.\tPASS\t.\tGT\t0/0\t1/1\t./.
`;

export const OPTIONS_MODEL = "features\n R {abstract}\n  optional\n   A\n   B\n   C\n";
