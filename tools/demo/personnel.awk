# awk -v count=N -f personnel.awk: invented employees as JSON Lines, the same on every run.
function pick(words,    list, size) {
  size = split(words, list, " ")
  seed = (seed * 75 + 74) % 65537
  return list[seed % size + 1]
}

BEGIN {
  for (i = 1; i <= count; i++) {
    printf "{\"PERSONNEL-ID\": \"%d\"", 10000000 + i
    printf ", \"FIRST-NAME\": \"%s\"", pick("MIRA JONAS AIKO PAVEL INES TOMAS LEILA RUI NORA EMIL")
    printf ", \"NAME\": \"%s\"", pick("OKAFOR LINDQVIST TANAKA NOVAK MOREAU HADDAD SILVA BERG KAYA")
    printf ", \"CITY\": \"%s\"", pick("LISBON OSLO BRNO LYON GRAZ TARTU LEEDS")
    printf ", \"SALARY\": %d", 30000 + 100 * i
    printf ", \"LANGUAGE\": [\"ENG\", \"%s\"]}\n", pick("POR NOR CZE FRE GER EST")
  }
}
