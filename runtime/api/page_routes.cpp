#include "runtime/api/route_groups.h"

namespace vitrine::runtime {

Routes page_routes(const std::filesystem::path& folder) {
    return {
        {"GET", "/",
         without_body([folder](const ApiRequest&) { return page_file(folder, "index.html"); }),
         Route::Kind::open},
        {"GET", "/page/{file}", without_body([folder](const ApiRequest& request) {
             return page_file(folder, request.parts[0]);
         }),
         Route::Kind::open},
    };
}

}  // namespace vitrine::runtime
