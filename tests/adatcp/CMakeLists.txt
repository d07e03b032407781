adamini_test(adatcp_tests adamini_api OpenSSL::SSL)
set_tests_properties(adatcp_tests PROPERTIES TIMEOUT 300)
